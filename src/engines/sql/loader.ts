// Loads each input into DuckDB when a statement first needs it.
import { CsvuError, placePrefix } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import type { Database, TableSource, Workspace } from "../../core/table/index.js";
import {
  checkColumnCount,
  createTable,
  sqlName,
  sqlText,
  type ColumnPlan,
  type Connection,
} from "../../support/duckdb/index.js";
import { AMBIGUOUS_TEXT } from "./ambiguity.js";
import { readColumns, type Column } from "./columns.js";
import type { MixedTable } from "./totals.js";

/** A table that may be written back, with what its file had. */
export interface HeldTable {
  readonly source: TableSource;
  /** DuckDB's number for it, which outlasts `ALTER` but not `DROP`. */
  readonly id: string;
  readonly columns: readonly Column[];
  /** In the order of DuckDB's `rowid`. */
  readonly rows: RowStore;
}

/** An input that has no bytes, and so no columns. */
export class EmptyInput extends Error {
  constructor(readonly file: string) {
    super();
  }

  toError(): CsvuError {
    return new CsvuError("the table has no fields", { file: this.file, hint: "give it a header" });
  }
}

/** The ids of the tables that are not temporary, by name. */
export async function tableIds(connection: Connection): Promise<Map<string, string>> {
  const result = await connection.run("SELECT table_name, table_oid::VARCHAR FROM duckdb_tables() WHERE NOT temporary");
  return new Map((await result.getRows()) as [string, string][]);
}

function planOf(column: Column): ColumnPlan {
  const { name, type, unknown, ambiguity } = column;
  if (unknown) return { name, type, value: () => null };
  return ambiguity ? { name, type: AMBIGUOUS_TEXT, value: (row) => column.value(row) } : column;
}

/** A column with a cell of unknown value fails just the queries that read it. */
async function createGuardedView(
  connection: Connection,
  name: string,
  columns: readonly Column[],
  rows: RowStore,
): Promise<void> {
  const inner = `${name} (known cells)`;
  await createTable(connection, inner, columns.map(planOf), rows, "temp");
  const values = columns.map(({ name, type, unknown }) =>
    unknown ? `error(${sqlText(placePrefix(unknown) + unknown.message)})::${type} AS ${sqlName(name)}` : sqlName(name),
  );
  await connection.run(`CREATE VIEW ${sqlName(name)} AS SELECT ${values.join()} FROM temp.main.${sqlName(inner)}`);
}

export class Loader {
  readonly held: HeldTable[] = [];
  readonly mixed: MixedTable[] = [];
  /** Of all tables so far. */
  readonly columns: Column[] = [];
  /** Of any column so far. */
  mostDecimals = 0;
  private readonly loaded = new Set<TableSource>();
  /** The columns with no values in tables that are only read, each with its table's name. */
  private readonly untyped = new Map<Column, string>();

  constructor(
    private readonly connection: Connection,
    private readonly database: Database,
    private readonly workspace: Workspace,
    private readonly asText: boolean,
  ) {}

  /** False if there is no such source, or it was loaded before. Its other names become views. */
  async load(wanted: string, willChange = false): Promise<boolean> {
    const { connection, database } = this;
    const source = database.find(wanted);
    if (!source || this.loaded.has(source)) return false;
    this.loaded.add(source);
    const table = await source.open();
    if (table.header.width === 0) throw new EmptyInput(table.name);
    checkColumnCount(table.header.width, this.workspace, table.name);
    const rows = new RowStore(this.workspace);
    const columns = await readColumns(table, rows, { text: this.asText, tellsNull: database.tellsNull });
    for (const { decimals } of columns) this.mostDecimals = Math.max(this.mostDecimals, decimals);
    const name = source.names.find((own) => own.toLowerCase() === wanted.toLowerCase())!;
    const isWhole = columns.every(({ unknown }) => !unknown);
    if (isWhole) await createTable(connection, name, columns.map(planOf), rows);
    else await createGuardedView(connection, name, columns, rows);
    for (const column of columns) {
      this.columns.push(column);
      if (isWhole && !willChange && column.reading && !column.reading.type) this.untyped.set(column, name);
    }
    for (const other of source.names.filter((own) => own !== name))
      await connection.run(`CREATE VIEW ${sqlName(other)} AS FROM ${sqlName(name)}`);
    const amounts = columns.filter(({ numbers }) => numbers?.hasSeveralCurrencies);
    if (amounts.length > 0) this.mixed.push({ name, amounts, rows });
    if (!willChange) {
      if (amounts.length === 0) rows.dispose();
      return true;
    }
    // A comment stays with its column when that is renamed.
    for (const column of columns)
      await connection.run(`COMMENT ON COLUMN ${sqlName(name)}.${sqlName(column.name)} IS 'field ${column.index + 1}'`);
    this.held.push({ source, id: (await tableIds(connection)).get(name)!, columns, rows });
    return true;
  }

  /** A column with no values is text until a statement cannot use it so. Then it is NULL, which fits any type. */
  async untype(columns: readonly Column[]): Promise<boolean> {
    const found = columns.filter((column) => this.untyped.has(column));
    for (const column of found) {
      const table = sqlName(this.untyped.get(column)!);
      await this.connection.run(`ALTER TABLE ${table} ALTER ${sqlName(column.name)} TYPE "NULL" USING NULL`);
      this.untyped.delete(column);
    }
    return found.length > 0;
  }
}

export interface CurrentColumn {
  readonly name: string;
  readonly type: string;
  /** The field that it came from, if any. */
  readonly origin: Column | undefined;
}

/** The columns that a table has now. One that is new in the table inherits from the field with its name. */
export async function currentColumns(
  connection: Connection,
  id: string,
  fields: readonly Column[],
): Promise<CurrentColumn[]> {
  const query =
    "SELECT column_name, data_type, comment FROM duckdb_columns() WHERE table_oid = ? ORDER BY column_index";
  const rows = (await (await connection.run(query, [id])).getRows()) as [string, string, string | null][];
  return rows.map(([name, type, comment]) => {
    const number = /^field (\d+)$/.exec(comment ?? "")?.[1];
    return { name, type, origin: number ? fields[Number(number) - 1] : fields.find((field) => field.name === name) };
  });
}
