// Opens SQLite databases through the optional package, and explains their errors.
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";
import { CsvuError, messageOf, systemCode, type ErrorDetails } from "../../../core/diagnostics/index.js";
import { foldAscii } from "../../../core/table/index.js";

export type Connection = DatabaseSyncInstance;

export interface Relation {
  readonly name: string;
  /** `table`, `view`, `virtual`, or `shadow` for a table that holds the data of a virtual one. */
  readonly type: string;
}

const LOCK_WAIT_SECONDS = 5;
const GET_A_COPY = "get a complete copy of the file, or save what is left with the .recover command of sqlite3";
const ALLOW_WRITING = "check the permissions of the file and of its folder, where SQLite keeps its journal";

/** By SQLite's primary result code. */
const FAULTS: Readonly<Record<number, ErrorDetails & { readonly message: string }>> = {
  5: {
    message: `another program has kept the database locked for ${LOCK_WAIT_SECONDS} seconds`,
    code: "conflict",
    hint: "run the command again when that program has finished its transaction",
  },
  8: { message: "the database or its folder is read-only", code: "io", hint: ALLOW_WRITING },
  11: { message: "the database is damaged", code: "parse", hint: GET_A_COPY },
  13: { message: "the disk is full", code: "io", hint: "free some space" },
  14: { message: "the database cannot be opened", code: "io", hint: ALLOW_WRITING },
  26: {
    message: "this is not an SQLite database, or it is encrypted",
    code: "parse",
    hint: "give an input's format with --from, or an output another name",
  },
};

export function cutShort(file: string): CsvuError {
  return new CsvuError("the database is damaged: it ends within a page", { code: "parse", file, hint: GET_A_COPY });
}

/** Runs `work`, and turns an error from SQLite into a `CsvuError`. */
export function explained<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof CsvuError) throw error;
    const { errcode = 0 } = error as { errcode?: number };
    const { message, ...details } = FAULTS[errcode & 0xff] ?? {
      message: `SQLite reports: ${messageOf(error)}`,
      code: "io",
      hint: "check the database with the sqlite3 program",
    };
    throw new CsvuError(message, { ...details, file, cause: error });
  }
}

export type Opener = (path: string, access: "read" | "write") => Connection;

export async function loadSqlite(): Promise<Opener> {
  const { DatabaseSync } = await import("@photostructure/sqlite").catch((error: unknown) => {
    const state = /MODULE_NOT_FOUND/.test(systemCode(error) ?? "")
      ? "is not installed"
      : `does not load (${messageOf(error).split("\n")[0]})`;
    throw new CsvuError(`SQLite needs the package @photostructure/sqlite, which ${state}`, {
      code: "usage",
      hint: "run npm install @photostructure/sqlite, with -g if csvu was installed that way",
      cause: error,
    });
  });
  return (path, access) => {
    // A read-only connection would leave its own WAL files behind, and any other would merge those that it finds.
    const mode = access === "write" ? "rwc" : existsSync(`${path}-wal`) ? "ro" : "rw";
    const connection = new DatabaseSync(`${pathToFileURL(path).href}?mode=${mode}`, {
      timeout: 1000 * LOCK_WAIT_SECONDS,
      // With foreign keys on, replacing a table would delete rows of the tables that refer to it.
      enableForeignKeyConstraints: false,
      // Old views quote their strings so, and the sqlite3 program reads them.
      enableDoubleQuotedStringLiterals: true,
    });
    if (access === "read") connection.exec("PRAGMA query_only = ON");
    return connection;
  };
}

export function close(connection: Connection | undefined): void {
  if (connection?.isOpen) connection.close();
}

/** In the order in which they were made, without SQLite's own. */
export function relations(connection: Connection): Relation[] {
  const query = `SELECT list.name, list.type FROM sqlite_schema AS made JOIN pragma_table_list AS list USING (name)
    WHERE made.type IN ('table', 'view') AND substr(made.name, 1, 7) <> 'sqlite_' ORDER BY made.rowid`;
  return connection.prepare(query).all() as Relation[];
}

export function named(all: readonly Relation[], name: string): Relation | undefined {
  return all.find((relation) => foldAscii(relation.name) === foldAscii(name));
}
