// Adds a table to a database where it is. Renaming a copy over it would pass by other programs' locks and WAL files.
import { accessSync, constants, existsSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { CsvuError, ioError, quoted, usageError, type Notes } from "../../../core/diagnostics/index.js";
import { onInterrupt } from "../../cleanup.js";
import { compressionByName } from "../../compression.js";
import { canonicalPath } from "../../output/paths.js";
import type { StartTable, StoreSetup, TableChange, WriteSetup } from "../contract.js";
import { wantedTableName } from "../sql/names.js";
import { explained, loadSqlite, named, tableInFile, type Connection, type Opener } from "./connection.js";
import { NewTable } from "./new-table.js";

interface Target {
  /** The path of the database, as the user gave it. */
  readonly file: string;
  readonly table: string;
  readonly overwrite: boolean;
  readonly dryRun: boolean;
  readonly notes: Notes;
}

export class DatabaseChange implements TableChange {
  readonly name: string;
  readonly path: string;
  private rows: NewTable | undefined;
  private connection: Connection | undefined;
  private isNewFile = false;
  private forget: (() => void) | undefined;

  /** What would be refused at the end is refused now, before the input is read. */
  constructor(
    private readonly open: Opener,
    private readonly target: Target,
  ) {
    const { file, table, dryRun } = target;
    this.name = `${file}:${table}`;
    if (table === "" || /^sqlite_|\0/i.test(table))
      throw usageError(`an SQLite table cannot be named ${quoted(table)}`, `give another name, as in ${file}:NAME`);
    try {
      this.path = canonicalPath(file);
      const stats = statSync(this.path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
      if (!dryRun) accessSync(stats ? this.path : dirname(this.path), constants.W_OK);
      if (!stats) return;
    } catch (error) {
      throw ioError(error, "write", file);
    }
    const connection = explained(file, () => open(this.path, "read"));
    try {
      explained(file, () => this.oldTable(connection));
    } finally {
      connection.close();
    }
  }

  writer(setup: WriteSetup): StartTable {
    return (names, _, fields) => (this.rows = new NewTable(setup, names, fields));
  }

  async prepare(): Promise<void> {
    const { file, table, dryRun } = this.target;
    if (!this.rows)
      throw new CsvuError("the result has no fields, and an SQLite table needs one", { file, hint: "check the input" });
    if (dryRun) return;
    this.isNewFile = !existsSync(this.path);
    this.forget = onInterrupt(() => this.abort());
    const connection = explained(file, () => (this.connection = this.open(this.path, "write")));
    explained(file, () => {
      // With a weaker lock, every page that leaves the cache would wait for the readers anew.
      connection.exec("BEGIN EXCLUSIVE");
      const old = this.oldTable(connection);
      if (old === undefined) return;
      this.warnOfLosses(connection, old);
      connection.exec(`DROP TABLE ${tableInFile(old)}`);
    });
    await this.rows.load(connection, table, file);
  }

  /** It is the last change of its transaction, so it is never undone. */
  apply(): () => void {
    explained(this.target.file, () => this.connection!.exec("COMMIT"));
    this.isNewFile = false;
    this.abort();
    return () => undefined;
  }

  abort(): void {
    if (!this.forget) return;
    this.connection?.close();
    // If the file is not empty, another program has added a table to it meanwhile.
    if (this.isNewFile && statSync(this.path, { throwIfNoEntry: false })?.size === 0) rmSync(this.path);
    this.forget();
    this.forget = undefined;
  }

  /** The name of the table to replace, if there is one. */
  private oldTable(connection: Connection): string | undefined {
    const { file, table, overwrite } = this.target;
    const old = named(connection.relations(), table);
    const otherName = `give another name, as in ${file}:NAME`;
    const isIndex = connection.prepare(
      "SELECT 1 FROM file.sqlite_schema WHERE type = 'index' AND name = ? COLLATE NOCASE",
    );
    const kind = isIndex.get(table) ? "index" : old?.type;
    if (kind === undefined) return undefined;
    if (kind !== "table") {
      const what = kind === "index" ? "an index" : kind === "view" ? "a view" : "a virtual table or a part of one";
      throw new CsvuError(`${quoted(table)} is ${what}`, { code: "conflict", file, hint: otherName });
    }
    if (overwrite) return old!.name;
    const hint = `add -O (--overwrite) to replace that table, or ${otherName}`;
    throw new CsvuError(`the table ${quoted(old!.name)} exists`, { code: "conflict", file, hint });
  }

  private warnOfLosses(connection: Connection, table: string): void {
    const query = `SELECT 'the primary key' AS what FROM main.pragma_table_info(?1, 'file') WHERE pk = 1
      UNION SELECT 'the foreign keys' FROM main.pragma_foreign_key_list(?1, 'file')
      UNION SELECT 'the unique constraints' FROM main.pragma_index_list(?1, 'file') WHERE origin = 'u'
      UNION SELECT format('the %s "%s"', type, name) FROM file.sqlite_schema
        WHERE type IN ('index', 'trigger') AND sql IS NOT NULL AND tbl_name = ?1 COLLATE NOCASE`;
    const lost = (connection.prepare(query).all(table) as { what: string }[]).map(({ what }) => what);
    const { notes, file } = this.target;
    if (lost.length > 0)
      notes.warn(`the new table ${quoted(table)} lacks what the old one had: ${lost.join(", ")}`, { file });
  }
}

/** Undefined for a compressed file, which is written whole. */
export async function storeTable(setup: StoreSetup): Promise<TableChange | undefined> {
  const { file, part, options, notes } = setup;
  if (part !== undefined && options.table !== undefined && options.table !== part)
    throw usageError(`-o names the table ${quoted(part)}, and --table another`, "leave out --table");
  if (compressionByName(file)) {
    if (part === undefined) return undefined;
    throw usageError("a table cannot be added to a compressed database", "decompress it first");
  }
  const { overwrite, dryRun } = options;
  return new DatabaseChange(await loadSqlite(), {
    file,
    table: part ?? wantedTableName(setup),
    overwrite,
    dryRun,
    notes,
  });
}
