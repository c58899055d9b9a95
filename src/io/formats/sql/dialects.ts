// How each database spells names, strings and types. A string must read the same whatever the server's settings, and
// must survive the database's own client, which drops a CR before a line feed and looks for commands of its own.
import { foldAscii } from "../../../core/table/index.js";
import type { WriteOptions } from "../../options.js";
import type { Extent } from "./extent.js";
import type { NameRules } from "./names.js";

export interface Dialect {
  /** For messages. */
  readonly title: string;
  readonly names: NameRules;
  readonly holdsNul: boolean;
  readonly maxColumns: number;
  /** The longest statement that the database takes with its default settings, in bytes. */
  readonly maxStatement?: { readonly bytes: number; readonly setting: string };
  /** Says that the script is UTF-8, where the client would go by the locale. */
  readonly preamble: string;
  string(text: string): string;
  /** Undefined if no type holds all the values exactly. */
  type(extent: Extent): string | undefined;
  textType(longestBytes: number): string;
  /** Creates the table and starts the transaction. */
  begin(table: string, definitions: readonly string[]): string;
}

export function enclosed(text: string, quote: string): string {
  return quote + text.replaceAll(quote, quote + quote) + quote;
}

function createTable(table: string, definitions: readonly string[]): string {
  return `CREATE TABLE ${table} (\n  ${definitions.join(",\n  ")}\n)`;
}

/** Backslashes, and what clients take for the end of a string, a line or, on Windows, the file. */
const FRAGILE = /[\\\0\n\r\x1a]/g;
const ESCAPES: Readonly<Record<string, string>> = { "\0": "\\000", "\n": "\\n", "\r": "\\r", "\x1a": "\\032" };

const standard: Dialect = {
  title: "SQL",
  names: { quote: '"', fold: foldAscii },
  holdsNul: false,
  maxColumns: Infinity,
  preamble: "",
  string: (text) => enclosed(text, "'"),
  type({ kind, fitsBigint, fitsDouble, whole, scale, hasOffset }) {
    if (kind !== "number") return hasOffset || scale > 6 ? undefined : kind.toUpperCase();
    if (fitsBigint) return "BIGINT";
    // SQLite keeps a DECIMAL as a double.
    if (!fitsDouble) return undefined;
    return whole + scale <= 38 ? `DECIMAL(${whole + scale}, ${scale})` : "DOUBLE PRECISION";
  },
  textType: () => "TEXT",
  begin: (table, definitions) => `BEGIN;\n${createTable(table, definitions)};\n`,
};

/** Standard SQL for a whole script, which may well be piped into `sqlite3`. So no line of it ends with a CR. */
const portable: Dialect = {
  ...standard,
  names: { ...standard.names, unfit: /\r(?=\n)/g },
  string(text) {
    const string = enclosed(text, "'");
    return text.includes("\r\n") ? `replace(${string.replaceAll("\r", "\r~")}, '\r~', '\r')` : string;
  },
};

const sqlite: Dialect = {
  ...standard,
  title: "SQLite",
  names: { ...standard.names, unfit: /\0|\r(?=\n)/g, reservedTables: /^sqlite_/i },
  holdsNul: true,
  maxColumns: 2000,
  /** SQLite has no escapes, so `replace` undoes ours. A chain of `||` would soon be too deep for it. */
  string(text) {
    const used = Object.entries(ESCAPES).filter(([character]) => text.includes(character));
    if (used.length === 0) return enclosed(text, "'");
    let sql = enclosed(text, "'").replace(FRAGILE, (character) => ESCAPES[character] ?? "\\/");
    for (const [character, escape] of used) sql = `replace(${sql}, '${escape}', char(${character.charCodeAt(0)}))`;
    return text.includes("\\") ? `replace(${sql}, '\\/', '\\')` : sql;
  },
  type({ kind, fitsBigint, fitsDouble }) {
    if (kind === "number") return fitsBigint ? "INTEGER" : fitsDouble ? "REAL" : undefined;
    return kind === "timestamp" ? "DATETIME" : kind.toUpperCase();
  },
};

const postgres: Dialect = {
  ...standard,
  title: "PostgreSQL",
  names: {
    quote: '"',
    fold: (name) => name,
    unfit: /\0/g,
    fits: (name) => Buffer.byteLength(name) <= 63,
    reservedColumns: ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"],
    // The system's catalog is searched first, so the rows could go to one of its tables.
    reservedTables: /^pg_/,
  },
  maxColumns: 1600,
  preamble: "SET client_encoding = 'UTF8';\n",
  /** Only in an E string does a backslash not depend on `standard_conforming_strings`. */
  string(text) {
    const string = enclosed(text, "'");
    const escaped = string.replace(FRAGILE, (character) => ESCAPES[character] ?? "\\\\");
    return escaped === string ? string : `E${escaped}`;
  },
  type(extent) {
    const { kind, fitsBigint, whole, scale, hasOffset, hasLocal } = extent;
    if (kind === "number") return fitsBigint ? "BIGINT" : whole <= 131_072 && scale <= 16_383 ? "NUMERIC" : undefined;
    // A time with no offset is no instant, so it cannot share a column with those that are.
    return kind === "timestamp" && hasOffset && !hasLocal && scale <= 6 ? "TIMESTAMPTZ" : standard.type(extent);
  },
};

/** InnoDB refuses a table whose rows could outgrow half a page, as they can with this many columns of text. */
const MYSQL_WIDE = 190;

const mysql: Dialect = {
  title: "MySQL",
  names: {
    quote: "`",
    // Letters are compared one by one, so neither a final sigma nor a dotted I is special.
    fold: (name) => name.replace(/./gs, (letter) => letter.toLowerCase()[0]!),
    // Some clients take a backslash before a backtick for an escape, and then the rest of the script for commands.
    unfit: /\0|\r(?=\n)|[\u{10000}-\u{10ffff}]|[ \t-\r]$|\\(?=`|$)/gu,
    // A table's name is also that of a file, where an unusual character takes five bytes.
    fits: (name, isTable) => name.length <= 64 && (!isTable || name.replace(/\W/g, "@0000").length <= 250),
    reservedColumns: ["db_row_id", "db_trx_id", "db_roll_ptr", "fts_doc_id"],
    reservedTables: /^#mysql50#/,
  },
  holdsNul: true,
  maxColumns: 1017,
  maxStatement: { bytes: 2 ** 24, setting: "max_allowed_packet" },
  preamble: "SET NAMES utf8mb4;\n",
  /** Only in hexadecimal does a backslash not depend on `NO_BACKSLASH_ESCAPES`, nor "" on `EMPTY_STRING_IS_NULL`. */
  string: (text) =>
    text !== "" && text.search(FRAGILE) < 0 ? enclosed(text, "'") : `_utf8mb4 X'${Buffer.from(text).toString("hex")}'`,
  type({ kind, fitsBigint, fitsDouble, whole, scale, hasOffset }) {
    if (kind === "number") {
      if (fitsBigint) return "BIGINT";
      if (whole + scale <= 65 && scale <= 30) return `DECIMAL(${whole + scale}, ${scale})`;
      return fitsDouble ? "DOUBLE" : undefined;
    }
    if (hasOffset || scale > 6) return undefined;
    return (kind === "timestamp" ? "DATETIME" : kind.toUpperCase()) + (scale > 0 ? `(${scale})` : "");
  },
  textType: (bytes) => (bytes < 2 ** 16 ? "TEXT" : bytes < 2 ** 24 ? "MEDIUMTEXT" : "LONGTEXT"),
  /** `CREATE TABLE` would commit the transaction, so that starts after it. */
  begin(table, definitions) {
    const lenient = definitions.length > MYSQL_WIDE ? "/*M! SET STATEMENT innodb_strict_mode = OFF FOR */\n" : "";
    return `${lenient}${createTable(table, definitions)} ENGINE = InnoDB CHARACTER SET utf8mb4;\nSTART TRANSACTION;\n`;
  },
};

export function dialectOf({ sqlDialect, createTable }: WriteOptions): Dialect {
  if (sqlDialect === undefined) return createTable ? portable : standard;
  return { sqlite, postgres, mysql }[sqlDialect];
}
