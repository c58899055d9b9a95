// Puts rows into a DuckDB table. Cells go through its appender, and so never become SQL.
import { CsvuError } from "../../core/diagnostics/index.js";
import { foldAscii, uniqueNames, type Cell, type Row, type Workspace } from "../../core/table/index.js";
import type { Decimal } from "../../core/values/index.js";
import { sqlName, type Connection } from "./connection.js";

export const MAX_DIGITS = 38;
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
}

/** Finds the type that holds all numbers of a column. */
export class NumberRange {
  scale = 0;
  private wholeDigits = 1;
  private fitsBigint = true;

  /** A number of up to 15 digits, which is `units` × 10^-`scale`. */
  addShort(units: number, scale: number): void {
    if (scale > this.scale) this.scale = scale;
    while (Math.abs(units) >= 10 ** (this.wholeDigits + scale)) this.wholeDigits++;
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

export async function createTable(
  connection: Connection,
  name: string,
  columns: readonly ColumnPlan[],
  rows: Iterable<Row>,
  catalog: "memory" | "temp" = "memory",
): Promise<void> {
  const definitions = columns.map((column) => `${sqlName(column.name)} ${column.type}`);
  await connection.run(`CREATE ${catalog === "temp" ? "TEMP " : ""}TABLE ${sqlName(name)} (${definitions.join()})`);
  const appender = await connection.createAppender(name, "main", catalog);
  try {
    for (const row of rows) {
      for (const column of columns) {
        const value = column.value(row);
        if (value === null) appender.appendNull();
        else appender.appendVarchar(value);
      }
      appender.endRow();
    }
    appender.flushSync();
  } finally {
    appender.clear();
    appender.closeSync();
  }
}
