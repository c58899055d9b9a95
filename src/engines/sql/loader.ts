// Loads each input into DuckDB when a statement first needs it.
import { CsvuError, placePrefix } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import { Projection, Workspace, foldAscii, type Database, type TableSource } from "../../core/table/index.js";
import {
  checkColumnCount,
  columnNames,
  createTable,
  sqlName,
  sqlText,
  type ColumnPlan,
  type Connection,
} from "../../support/duckdb/index.js";
import { Column, readColumns } from "./columns.js";
import { knownCellsName, type KeptTables, type LoadedTable } from "./kept-tables.js";
import type { MixedTable } from "./totals.js";

/** Each takes a statement to declare. */
const MAX_SUGGESTED = 300;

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
  return column.plan();
}

/** A column with a cell of unknown value fails just the queries that read it. */
async function createGuardedView(
  connection: Connection,
  name: string,
  columns: readonly Column[],
  rows: RowStore,
): Promise<void> {
  const inner = knownCellsName(name);
  await createTable(connection, inner, columns.map(planOf), rows, "temp");
  const values = columns.map(({ name, type, unknown }) =>
    unknown ? `error(${sqlText(placePrefix(unknown) + unknown.message)})::${type} AS ${sqlName(name)}` : sqlName(name),
  );
  await connection.run(`CREATE VIEW ${sqlName(name)} AS SELECT ${values.join()} FROM temp.main.${sqlName(inner)}`);
}

/** The rows are only read back in order, which is as fast from a file. So most of `--memory` is left to DuckDB. */
export function rowBudget({ budget }: Workspace): number {
  return Math.min(budget / 8, 16 * 2 ** 20);
}

export class Loader {
  readonly held: HeldTable[] = [];
  readonly mixed: MixedTable[] = [];
  /** Of all tables so far. */
  readonly columns: Column[] = [];
  /** Of any column so far. */
  mostDecimals = 0;
  private readonly rowSpace: Workspace;
  /** The columns that were left out, by their table's name. */
  private readonly unused = new Map<string, string[]>();
  private readonly loaded = new Set<TableSource>();
  /** The columns with no values in tables that are only read, each with its table's name. */
  private readonly untyped = new Map<Column, string>();

  constructor(
    private readonly connection: Connection,
    private readonly database: Database,
    private readonly workspace: Workspace,
    private readonly asText: boolean,
    /** Only the columns of these names are loaded. */
    private readonly usedNames: ReadonlySet<string> | undefined,
    private readonly kept?: KeptTables,
  ) {
    this.rowSpace = workspace.own(new Workspace(rowBudget(workspace)));
  }

  /** False if there is no such source, or it was loaded before. Its other names become views. */
  async load(wanted: string, willChange = false): Promise<boolean> {
    const { connection, database } = this;
    const source = database.find(wanted);
    if (!source || this.loaded.has(source)) return false;
    this.loaded.add(source);
    const known = this.kept?.find(source);
    if (known) {
      this.adopt(known, false);
      return true;
    }
    const rowSpace = this.kept?.begin(source, rowBudget(this.workspace)) ?? this.rowSpace;
    const table = await source.open((): number[] => kept);
    if (table.header.width === 0) throw new EmptyInput(table.name);
    checkColumnCount(table.header.width, this.workspace, table.name);
    const all = columnNames(table.header.names);
    const isUsed = all.map((name) => this.usedNames?.has(foldAscii(name)) ?? true);
    // A table cannot be without columns.
    isUsed[0] ||= !isUsed.includes(true);
    const typing = { text: this.asText, tellsNull: database.tellsNull };
    const columns = all.flatMap((name, index) => (isUsed[index] ? new Column(name, table, index, typing) : []));
    const rows = new RowStore(rowSpace);
    // The cells keep their indexes, by which their readings are known.
    const kept = isUsed.slice(0, isUsed.lastIndexOf(true) + 1).map((used, index) => (used ? index : -1));
    await readColumns(table, columns, rows, new Projection(this.workspace, kept));
    const name = source.names.find((own) => own.toLowerCase() === wanted.toLowerCase())!;
    const isWhole = columns.every(({ unknown }) => !unknown);
    if (isWhole || willChange) await createTable(connection, name, columns.map(planOf), rows);
    else await createGuardedView(connection, name, columns, rows);
    if (isWhole)
      this.unused.set(
        name,
        all.filter((_, index) => !isUsed[index]),
      );
    for (const other of source.names.filter((own) => own !== name))
      await connection.run(`CREATE VIEW ${sqlName(other)} AS FROM ${sqlName(name)}`);
    const amounts = columns.filter(({ numbers }) => numbers?.hasSeveralCurrencies);
    const loaded = { name, columns, isWhole, mixed: amounts.length > 0 ? { name, amounts, rows } : undefined };
    this.adopt(loaded, willChange);
    if (!willChange) {
      this.kept?.keep(source, loaded);
      if (amounts.length === 0) rows.dispose();
      return true;
    }
    // A comment stays with its column when that is renamed.
    for (const column of columns)
      await connection.run(`COMMENT ON COLUMN ${sqlName(name)}.${sqlName(column.name)} IS 'field ${column.index + 1}'`);
    this.held.push({ source, id: (await tableIds(connection)).get(name)!, columns, rows });
    return true;
  }

  private adopt({ name, columns, isWhole, mixed }: LoadedTable, willChange: boolean): void {
    for (const column of columns) {
      this.columns.push(column);
      this.mostDecimals = Math.max(this.mostDecimals, column.decimals);
      if (isWhole && !willChange && column.reading && !column.reading.type) this.untyped.set(column, name);
    }
    if (mixed) this.mixed.push(mixed);
  }

  /** Lets DuckDB suggest any column for a misspelt name. The new ones are empty, so nothing may run after this. */
  async declareUnused(): Promise<void> {
    for (const [table, names] of this.unused) {
      for (const name of names.slice(0, MAX_SUGGESTED))
        await this.connection.run(`ALTER TABLE ${sqlName(table)} ADD ${sqlName(name)} VARCHAR`);
    }
  }

  /** A column with no values is text until a statement cannot use it so. Then it is NULL, which fits any type. */
  async untype(columns: readonly Column[]): Promise<boolean> {
    const found = columns.filter((column) => this.untyped.has(column));
    for (const column of found) {
      this.kept?.spoil(this.untyped.get(column)!);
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
