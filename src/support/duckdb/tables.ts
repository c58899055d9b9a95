// Puts rows into a DuckDB table. Cells go to its appender as whole vectors, and so never become SQL.
import { CsvuError } from "../../core/diagnostics/index.js";
import type { RowStore } from "../../core/spill/index.js";
import { foldAscii, uniqueNames, type Cell, type Row, type Workspace } from "../../core/table/index.js";
import { CellKind, POWERS_OF_TEN, type DateColumn, type Decimal, type NumberColumn } from "../../core/values/index.js";
import type { NumberVector, ShapeSummary } from "../../core/values/index.js";
import { loadApi, loadBindings } from "./bindings.js";
import { sqlName, type Connection } from "./connection.js";
import { VectorWriter, storedBatches } from "./vectors.js";

export const MAX_DIGITS = 38;
/** A `DECIMAL` of up to so many digits is stored in 64 bits. */
const SHORT_DECIMAL = 18;
const BIGINT_LIMIT = 2n ** 63n;
/** The memory that DuckDB reserves for each column. The first `FREE_COLUMNS` do not count against `--memory`. */
const COLUMN_BYTES = 64 * 1024;
const FREE_COLUMNS = 1000;
/** The most that any `--memory` allows. */
const MAX_COLUMNS = FREE_COLUMNS + (1536 * 2 ** 20) / COLUMN_BYTES;

export interface ColumnPlan {
  readonly name: string;
  readonly type: string;
  /** The row's value, as text that DuckDB casts to the type. */
  value(row: Row): Cell;
  /** Where `test` holds, the value is this cell as it stands, which then is not decoded. */
  readonly verbatim?: { readonly index: number; test(row: Row): boolean } | undefined;
  /** Reads the values of a `BIGINT` or `DECIMAL` column without making text of them. */
  readonly numbers?: NumberColumn | undefined;
  /** The same for a `DATE` or `TIMESTAMP` column. */
  readonly dates?: DateColumn | undefined;
}

/** Finds the type that holds all numbers of a column. */
export class NumberRange {
  scale = 0;
  private wholeDigits = 1;
  private fitsBigint = true;

  /** A number of up to 15 digits, which is `units` × 10^-`scale`. */
  addShort(units: number, scale: number): void {
    if (scale > this.scale) this.scale = scale;
    while (Math.abs(units) >= (POWERS_OF_TEN[this.wholeDigits + scale] ?? Infinity)) this.wholeDigits++;
  }

  /** Leaves out the odd cells. */
  addVector({ length, units, scale, scales, kinds }: NumberVector): void {
    let [largest, decimals] = [0, 0];
    for (let index = 0; index < length; index++) {
      largest = Math.max(largest, Math.abs(units[index]!));
      if (scales[index]! > decimals && kinds[index] === CellKind.number) decimals = scales[index]!;
    }
    this.addShort(largest / 10 ** (scale - decimals), decimals);
  }

  /** For a batch whose values are all plain numbers. */
  addShapes({ wholeDigits, decimals }: ShapeSummary): void {
    this.wholeDigits = Math.max(this.wholeDigits, wholeDigits);
    this.scale = Math.max(this.scale, decimals);
  }

  add(number: Decimal): void {
    const { units } = number.abs();
    this.scale = Math.max(this.scale, number.scale);
    this.wholeDigits = Math.max(this.wholeDigits, String(units).length - number.scale);
    this.fitsBigint &&= units < BIGINT_LIMIT;
  }

  get digits(): number {
    return this.wholeDigits + this.scale;
  }

  /** A `DECIMAL` gets `width` digits. */
  type(width: number = MAX_DIGITS): string {
    if (this.digits > MAX_DIGITS) return "DOUBLE";
    return this.scale === 0 && this.fitsBigint ? "BIGINT" : `DECIMAL(${width},${this.scale})`;
  }
}

/** DuckDB refuses an empty name, and two names that differ only in the case of ASCII letters. */
export function columnNames(fields: readonly string[]): string[] {
  const wanted = fields.map((name, index) => name.replaceAll("\0", "") || `field${index + 1}`);
  return uniqueNames(wanted, foldAscii);
}

/** Refuses a table whose columns alone would exceed `--memory`, however few rows it has. */
export function checkColumnCount(
  count: number,
  { budget }: Workspace,
  file?: string,
  fewer = "choose fewer with select-fields first",
): void {
  const limit = FREE_COLUMNS + Math.floor(budget / COLUMN_BYTES);
  if (count <= limit) return;
  const needed = Math.ceil(((count - FREE_COLUMNS) * COLUMN_BYTES) / 2 ** 20);
  throw new CsvuError(
    `the table has ${count} fields, and the limit of SQL and Parquet is ${limit} with this --memory`,
    {
      file,
      hint: count <= MAX_COLUMNS ? `give --memory ${needed}M, or ${fewer}` : fewer,
    },
  );
}

/** How a column's numbers are laid out, if it has them as vectors. Other values go as text, which DuckDB casts. */
function layoutOf({ type, numbers }: ColumnPlan): { digits: number; scale: number } | undefined {
  const match = numbers && /^(?:BIGINT|DECIMAL\((\d+),(\d+)\))$/.exec(type);
  return match ? { digits: Number(match[1] ?? 0), scale: Number(match[2] ?? 0) } : undefined;
}

export async function createTable(
  connection: Connection,
  name: string,
  columns: readonly ColumnPlan[],
  rows: RowStore,
  catalog: "memory" | "temp" = "memory",
): Promise<void> {
  const definitions = columns.map((column) => `${sqlName(column.name)} ${column.type}`);
  await connection.run(`CREATE ${catalog === "temp" ? "TEMP " : ""}TABLE ${sqlName(name)} (${definitions.join()})`);
  const { DuckDBDataChunk, BIGINT, DATE, DECIMAL, TIMESTAMP, VARCHAR } = loadApi();
  const duckdb = loadBindings();
  const layouts = columns.map(layoutOf);
  const chunk = DuckDBDataChunk.create(
    layouts.map((layout, index) => {
      const { type, dates } = columns[index]!;
      if (!layout) return !dates ? VARCHAR : type === "DATE" ? DATE : TIMESTAMP;
      return layout.digits === 0 ? BIGINT : DECIMAL(Math.max(layout.digits, SHORT_DECIMAL), layout.scale);
    }),
  );
  const appender = await connection.createAppender(name, "main", catalog);
  const writer = new VectorWriter(duckdb);
  try {
    for (const batch of storedBatches(rows)) {
      chunk.reset();
      chunk.rowCount = batch.length;
      columns.forEach((column, index) => {
        const [vector, layout] = [duckdb.data_chunk_get_vector(chunk.chunk, index), layouts[index]];
        if (layout) writer.numbers(vector, batch, column.numbers!, layout.scale, layout.digits > SHORT_DECIMAL ? 4 : 2);
        else if (!column.dates) writer.texts(vector, batch, column);
        else if (column.type === "DATE") writer.days(vector, batch, column, column.dates);
        else writer.timestamps(vector, batch, column.dates);
      });
      appender.appendDataChunk(chunk);
    }
    appender.flushSync();
  } finally {
    writer.dispose();
    appender.clear();
    appender.closeSync();
  }
}
