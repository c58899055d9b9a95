// A DuckDB that outlasts a run, so that a program's next statement finds its tables loaded.
import { Workspace, type Database, type TableSource } from "../../core/table/index.js";
import { sqlName, type Connection } from "../../support/duckdb/index.js";
import type { Column } from "./columns.js";
import type { Statement } from "./statements.js";
import type { MixedTable } from "./totals.js";

/** What the loader knows of a table in DuckDB. */
export interface LoadedTable {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly isWhole: boolean;
  readonly mixed: MixedTable | undefined;
}

interface Entry {
  /** The names of all that it has in DuckDB, in lower case. */
  readonly names: readonly string[];
  readonly version: string | undefined;
  readonly rowSpace: Workspace;
  /** Absent unless DuckDB holds just what the file had. */
  table?: LoadedTable | undefined;
}

const CATALOG =
  "SELECT 'TABLE', database_name, schema_name, table_name, temporary FROM duckdb_tables() UNION ALL " +
  "SELECT 'VIEW', database_name, schema_name, view_name, temporary FROM duckdb_views() WHERE NOT internal";

export function knownCellsName(table: string): string {
  return `${table} (known cells)`;
}

function keyOf({ names }: TableSource): string {
  return names[0]!.toLowerCase();
}

export class KeptTables {
  connection: Connection | undefined;
  private readonly entries = new Map<string, Entry>();
  /** The names in views and macros, through which a statement may use a table that it does not name. */
  private readonly definedWith = new Set<string>();
  private mayHaveStrays = false;

  /** Everything ends with `workspace`, including the folder that `tempFolder` makes. */
  constructor(
    readonly workspace: Workspace,
    readonly tempFolder: () => string,
  ) {
    workspace.own({ dispose: () => this.entries.forEach(({ rowSpace }) => rowSpace.dispose()) });
  }

  find(source: TableSource): LoadedTable | undefined {
    return this.entries.get(keyOf(source))?.table;
  }

  /** Call it before the file is opened, so that a change during the load is seen. Gives the place for its rows. */
  begin(source: TableSource, rowBudget: number): Workspace {
    const names = source.names.flatMap((name) => [name, knownCellsName(name)]).map((name) => name.toLowerCase());
    const rowSpace = new Workspace(rowBudget);
    this.entries.set(keyOf(source), { names, version: source.version(), rowSpace });
    return rowSpace;
  }

  keep(source: TableSource, table: LoadedTable): void {
    this.entries.get(keyOf(source))!.table = table;
  }

  /** The table in DuckDB no longer is as it was loaded. */
  spoil(name: string): void {
    for (const entry of this.entries.values()) if (entry.names.includes(name.toLowerCase())) entry.table = undefined;
  }

  async temporaryTables(): Promise<string[]> {
    const result = await this.connection!.run("SELECT lower(table_name) FROM duckdb_tables() WHERE temporary");
    return (await result.getRows()).map(([name]) => String(name));
  }

  /**
   * Drops each table whose file has changed or is about to. Returns the names of the others that the statements may
   * use.
   */
  async refresh(database: Database, statements: readonly Statement[], changed: readonly string[]): Promise<string[]> {
    for (const name of changed) this.spoil(name);
    const isCurrent = ([key, { table, version }]: [string, Entry]): boolean => {
      const sources = database.sources.filter((source) => keyOf(source) === key);
      return !!table && version !== undefined && sources.length === 1 && sources[0]!.version() === version;
    };
    const stale = new Map([...this.entries].filter((entry) => !isCurrent(entry)));
    if (stale.size > 0 || this.mayHaveStrays) await this.drop(stale);
    this.mayHaveStrays = changed.length > 0;

    const used = new Set(this.definedWith);
    for (const { tokens } of statements) {
      const defines = tokens[0]!.word === "create" && tokens.some(({ word }) => /^(?:view|macro|function)$/.test(word));
      for (const { name } of tokens) used.add(name.toLowerCase());
      for (const { name } of defines ? tokens : []) this.definedWith.add(name.toLowerCase());
    }
    return [...this.entries].flatMap(([key, { names }]) => (names.some((name) => used.has(name)) ? key : []));
  }

  /** A table that a statement made or renamed goes too: it is a file by now, or else the statement failed. */
  private async drop(stale: ReadonlyMap<string, Entry>): Promise<void> {
    const connection = this.connection!;
    const staleNames = new Set([...stale.values()].flatMap(({ names }) => names));
    const knownNames = new Set([...this.entries.values()].flatMap(({ names }) => names));
    const objects = (await (await connection.run(CATALOG)).getRows()) as [string, string, string, string, boolean][];
    for (const [kind, catalog, schema, name, isTemporary] of objects) {
      const isStray = kind === "TABLE" && !isTemporary && !knownNames.has(name.toLowerCase());
      if (isStray || staleNames.has(name.toLowerCase()))
        await connection.run(`DROP ${kind} IF EXISTS ${[catalog, schema, name].map(sqlName).join(".")} CASCADE`);
    }
    for (const [key, { rowSpace }] of stale) {
      rowSpace.dispose();
      this.entries.delete(key);
    }
  }
}
