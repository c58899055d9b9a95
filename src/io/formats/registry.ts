// The table formats. Each one's code loads only when it is used.
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { didYouMean, quoted, usageError } from "../../core/diagnostics/index.js";
import type { RowSource } from "../../core/table/index.js";
import { withoutCompression } from "../../support/naming/extensions.js";
import type { ByteSource } from "../input/byte-source.js";
import type { Format, ReadSetup, WriteSetup } from "./contract.js";
import { openCsv } from "./csv/open.js";

const DELIMITED = {
  editable: true,
  supportedOptions: [
    "inputSepChar",
    "inputQuoteChar",
    "inputEscapeChar",
    "inputTsv",
    "noInputHeader",
    "headerRows",
    "keepEmptyRows",
  ],
  read: openCsv,
  write: async (setup: WriteSetup) => (await import("./csv/writer.js")).prepareCsvWriter(setup),
} as const;

const BLOCKS = {
  extensions: [],
  supportedOptions: ["noInputHeader", "names"],
  read: async (setup: ReadSetup) => (await import("./blocks/reader.js")).openBlocks(setup),
} as const;

const WORKBOOK: Pick<Format, "supportedOptions" | "read" | "parts"> = {
  supportedOptions: ["noInputHeader", "headerRows", "keepEmptyRows"],
  read: async (setup) => (await import("./xlsx/reader.js")).openXlsx(setup),
  parts: async (setup) => (await import("./xlsx/workbook.js")).listSheets(setup),
};

/** These have become .xlsx by the time they are read. */
const CONVERTED = { ...WORKBOOK, secondary: true, instead: "csvu writes workbooks as .xlsx" };

const openJson = async (setup: ReadSetup): Promise<RowSource> => (await import("./json/reader.js")).openJson(setup);

const FORMATS: Readonly<Record<string, Format>> = {
  csv: { extensions: [".csv"], ...DELIMITED },
  tsv: { extensions: [".tsv"], ...DELIMITED },
  hr: {
    extensions: [],
    editable: true,
    supportedOptions: DELIMITED.supportedOptions.filter((key) => key.startsWith("input")),
    read: async (setup) => (await import("./hr/markers.js")).openHr(setup),
    write: async (setup) => (await import("./hr/markers.js")).hrWriter(setup),
  },
  fixed: {
    extensions: [],
    supportedOptions: ["noInputHeader", "keepEmptyRows", "widths"],
    read: async (setup) => (await import("./fixed/reader.js")).openFixed(setup),
    write: async (setup) => (await import("./fixed/writer.js")).fixedWriter(setup),
  },
  paras: { extensions: [], read: async (setup) => (await import("./paras/reader.js")).openParas(setup) },
  blocks: BLOCKS,
  "blocks:ruled": BLOCKS,
  "blocks:marks": { ...BLOCKS, supportedOptions: [...BLOCKS.supportedOptions, "marks"] },
  "lines:N": { ...BLOCKS, supportedOptions: [...BLOCKS.supportedOptions, "keepEmptyRows"] },
  tabs: {
    extensions: [],
    supportedOptions: ["noInputHeader"],
    read: async (setup) => (await import("./tabs/reader.js")).openTabs(setup),
  },
  tdb: { extensions: [".tdb"], read: async (setup) => (await import("./tex/tdb.js")).openTdb(setup) },
  bibtex: { extensions: [".bib"], read: async (setup) => (await import("./tex/bibtex.js")).openBibtex(setup) },
  json: {
    extensions: [".json"],
    supportedOptions: ["jsonPath", "noInputHeader"],
    read: openJson,
    typed: true,
    write: async (setup) => (await import("./json/writer.js")).jsonWriter(setup),
  },
  jsonl: {
    extensions: [".jsonl", ".ndjson"],
    supportedOptions: ["jsonPath"],
    read: openJson,
    typed: true,
    write: async (setup) => (await import("./json/writer.js")).jsonLinesWriter(setup),
  },
  yaml: {
    extensions: [".yaml", ".yml"],
    typed: true,
    supportedOptions: ["jsonPath", "noInputHeader"],
    read: async (setup) => (await import("./yaml/reader.js")).openYaml(setup),
    write: async (setup) => (await import("./yaml/writer.js")).yamlWriter(setup),
  },
  xlsx: {
    extensions: [".xlsx"],
    typed: true,
    binary: true,
    ...WORKBOOK,
    store: async (setup) =>
      setup.part === undefined ? undefined : (await import("./xlsx/store.js")).storeSheet(setup, setup.part),
    write: async (setup) => (await import("./xlsx/writer.js")).xlsxWriter(setup),
  },
  xls: { extensions: [".xls"], ...CONVERTED },
  ods: { extensions: [".ods"], ...CONVERTED },
  html: {
    extensions: [".html", ".htm"],
    secondary: true,
    supportedOptions: ["noInputHeader", "headerRows", "keepEmptyRows"],
    instead: "a page holds one table: write each with csvu to-html",
    read: async (setup) => (await import("./html/reader.js")).openHtml(setup),
    parts: async (setup) => (await import("./html/reader.js")).listTables(setup),
  },
  md: {
    extensions: [".md"],
    read: async (setup) => (await import("./markdown/reader.js")).openMarkdown(setup),
    write: async (setup) => (await import("./markdown/writer.js")).markdownWriter(setup),
  },
  ltsv: {
    extensions: [".ltsv"],
    read: async (setup) => (await import("./ltsv/reader.js")).openLtsv(setup),
    write: async (setup) => (await import("./ltsv/writer.js")).ltsvWriter(setup),
  },
  parquet: {
    extensions: [".parquet"],
    binary: true,
    typed: true,
    read: async (setup) => (await import("./parquet/reader.js")).openParquet(setup),
    write: async (setup) => (await import("./parquet/writer.js")).parquetWriter(setup),
  },
  sqlite: {
    extensions: [".db", ".sqlite", ".sqlite3"],
    binary: true,
    typed: true,
    read: async (setup) => (await import("./sqlite/reader.js")).openSqlite(setup),
    parts: async (setup) => (await import("./sqlite/reader.js")).sqliteTables(setup),
    store: async (setup) => (await import("./sqlite/store.js")).storeTable(setup),
    write: async (setup) => (await import("./sqlite/writer.js")).sqliteWriter(setup),
  },
  sql: {
    extensions: [".sql"],
    typed: true,
    write: async (setup) => (await import("./sql/writer.js")).sqlWriter(setup),
  },
  // A format with no reader is still known by its extension, so that such a file is not mistaken for CSV.
  pdf: { extensions: [".pdf"] },
};

/** The formats of plug-ins and programs. */
const ownFormats = new Map<string, Format>();

export const READABLE_FORMATS = Object.keys(FORMATS).filter((name) => FORMATS[name]!.read);
export const WRITABLE_FORMATS = Object.keys(FORMATS).filter((name) => FORMATS[name]!.write);

function formatOfFile(path: string): string | undefined {
  const name = withoutCompression(path.toLowerCase().replace(/^(https?:.*?)[?#].*/s, "$1"));
  // Users' formats are tried first, so that `.geo.json` wins over `.json`.
  const formats = [...builtInFormats(), ...ownFormats];
  return formats.findLast(([, { extensions }]) => extensions.some((ending) => name.endsWith(ending)))?.[0];
}

const SQLITE_START = "SQLite format 3\0";
/** A database is looked at only once, since closing any descriptor of it drops this process's locks on it. */
const databases = new Set<string>();

function isDatabase(path: string): boolean {
  const key = resolve(path);
  if (databases.has(key)) return true;
  const start = Buffer.alloc(SQLITE_START.length);
  let descriptor: number | undefined;
  try {
    if (statSync(path).isFile()) readSync((descriptor = openSync(path, "r")), start);
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (start.toString("latin1") === SQLITE_START) databases.add(key);
  return databases.has(key);
}

/** The format of the FILE in `FILE:PART`. Programs give their databases all kinds of names. */
function formatOfWhole(file: string): string | undefined {
  return formatOfFile(file) ?? (isDatabase(file) ? "sqlite" : undefined);
}

/** Splits `book.xlsx:NAME` and the like, unless a file has that whole name. An address is never split. */
export function splitPart(path: string): { file: string; part: string } | undefined {
  if (!path.includes(":") || /^https?:\/\//i.test(path)) return undefined;
  const files = [...path.matchAll(/:/g)]
    .map(({ index }) => path.slice(0, index))
    .filter((file) => findFormat(formatOfWhole(file) ?? "")?.parts);
  if (files.length === 0 || existsSync(path)) return undefined;
  const file = files.find((name) => existsSync(name)) ?? files[0]!;
  return { file, part: path.slice(file.length + 1) };
}

export function builtInFormats(): [name: string, format: Format][] {
  return Object.entries(FORMATS);
}

export function isOwnFormat(name: string): boolean {
  return ownFormats.has(name);
}

/** Adds a user's format, or replaces an earlier one of theirs. */
export function addFormat(name: string, format: Format): void {
  ownFormats.delete(name);
  ownFormats.set(name, format);
  if (format.read && !READABLE_FORMATS.includes(name)) READABLE_FORMATS.push(name);
  if (format.write && !WRITABLE_FORMATS.includes(name)) WRITABLE_FORMATS.push(name);
}

/** The format that a path's extension names, before that of a compression and before a `:PART`. */
export function formatOfPath(path: string): string | undefined {
  const file = splitPart(path)?.file;
  return file === undefined ? formatOfFile(path) : formatOfWhole(file);
}

/** `--from` covers every input given as an argument, but after the first input a known extension wins. */
export function inputFormat(name: string, isFirst: boolean, from: string | undefined): string {
  const byName = formatOfPath(name);
  return (isFirst ? (from ?? byName) : (byName ?? from)) ?? "csv";
}

/** Whether the bytes are a zip archive, which a workbook is too. */
export async function isZip(source: ByteSource): Promise<boolean> {
  // This peeks twice, so that it does not wait for a fourth byte of every pipe.
  return (await source.peek(2)).toString() === "PK" && (await source.peek(4)).toString() === "PK\x03\x04";
}

/** A number after a colon is left to the format. */
export function findFormat(name: string): Format | undefined {
  const key = name.replace(/:\d+$/, ":N");
  return Object.hasOwn(FORMATS, key) ? FORMATS[key] : ownFormats.get(name);
}

/** A format that can be used in that direction. */
export function formatFor<Use extends "read" | "write">(use: Use, name: string): Format & Required<Pick<Format, Use>> {
  const format = findFormat(name);
  if (format?.[use]) return format as Format & Required<Pick<Format, Use>>;
  const [flag, known] = use === "read" ? ["--from", READABLE_FORMATS] : ["--to", WRITABLE_FORMATS];
  const guess = format ? format.instead : didYouMean(name, known);
  throw usageError(`cannot ${use} the format ${quoted(name)}`, guess ?? `${flag} takes ${known.join(", ")}`);
}
