// The table formats. Each one's code loads only when it is used.
import { didYouMean, quoted, usageError } from "../table/index.js";
import type { Notes, ReadRequests, Row, RowSource, Workspace } from "../table/index.js";
import { openCsv } from "./csv/open.js";
import { prepareCsvWriter } from "./csv/writer.js";
import type { Host } from "./host.js";
import type { ByteSource } from "./input/byte-source.js";
import type { ReadOptions, WriteOptions } from "./options.js";
import type { OutBuffer } from "./output/out-buffer.js";

export interface ReadSetup {
  /** For messages. */
  readonly name: string;
  /** Gzip is undone already. `TextSource.open` turns it into UTF-8. */
  readonly source: ByteSource;
  /** The format as asked for, with its variant: `lines:3`. */
  readonly format: string;
  readonly options: ReadOptions;
  readonly requests: ReadRequests;
  readonly notes: Notes;
  readonly workspace: Workspace;
  readonly host: Host;
}

export interface WriteSetup {
  readonly format: string;
  readonly options: WriteOptions;
  readonly buffer: OutBuffer;
  /** The first input, if there is one. */
  readonly inputName: string | undefined;
  readonly notes: Notes;
  readonly workspace: Workspace;
}

/** Puts rows into its `OutBuffer`, which the runner flushes. */
export interface TableWriter {
  row(row: Row): void;
  /** Writes what was held back. Without bound, it awaits `buffer.flush()` whenever the buffer is full. */
  end?(): void | Promise<void>;
}

/** Starts a table, once the command has given its header. */
export type StartTable = (names: readonly string[], withHeader: boolean) => TableWriter;

export interface Format {
  readonly extensions: readonly string[];
  /** Its bytes are not text, so they get no BOM or other encoding. */
  readonly binary?: boolean;
  /** Delimited text, which can be edited in place. */
  readonly editable?: boolean;
  readonly read?: (setup: ReadSetup) => Promise<RowSource>;
  readonly write?: (setup: WriteSetup) => Promise<StartTable>;
}

const FORMATS: Readonly<Record<string, Format>> = {
  csv: { extensions: [".csv"], editable: true, read: openCsv, write: prepareCsvWriter },
  tsv: { extensions: [".tsv"], editable: true, read: openCsv, write: prepareCsvWriter },
  paras: { extensions: [], read: async (setup) => (await import("./paras/reader.js")).openParas(setup) },
  // A format with no reader is still known by its extension, so that such a file is not taken for CSV.
  json: { extensions: [".json"], write: async (setup) => (await import("./json/writer.js")).jsonWriter(setup) },
  jsonl: {
    extensions: [".jsonl", ".ndjson"],
    write: async (setup) => (await import("./json/writer.js")).jsonLinesWriter(setup),
  },
  yaml: { extensions: [".yaml", ".yml"] },
  xlsx: { extensions: [".xlsx"] },
  xls: { extensions: [".xls"] },
  ods: { extensions: [".ods"] },
  md: { extensions: [".md"] },
  ltsv: { extensions: [".ltsv"], write: async (setup) => (await import("./ltsv/writer.js")).ltsvWriter(setup) },
  parquet: { extensions: [".parquet"] },
  sql: { extensions: [".sql"] },
  tdb: { extensions: [".tdb"] },
  bibtex: { extensions: [".bib"] },
  pdf: { extensions: [".pdf"] },
};

export const READABLE_FORMATS = Object.keys(FORMATS).filter((name) => FORMATS[name]!.read);
export const WRITABLE_FORMATS = Object.keys(FORMATS).filter((name) => FORMATS[name]!.write);

/** The format that a path's extension names, before any `.gz`. */
export function formatOfPath(path: string): string | undefined {
  const name = path
    .toLowerCase()
    .replace(/^(https?:.*?)[?#].*/s, "$1")
    .replace(/\.gz$/, "");
  return Object.keys(FORMATS).find((format) => FORMATS[format]!.extensions.some((ending) => name.endsWith(ending)));
}

/** A format that can be used in that direction. What follows a colon in its name is left to the format. */
export function formatFor<Use extends "read" | "write">(use: Use, name: string): Format & Required<Pick<Format, Use>> {
  const base = name.split(":")[0]!;
  const format = Object.hasOwn(FORMATS, base) ? FORMATS[base] : undefined;
  if (format?.[use]) return format as Format & Required<Pick<Format, Use>>;
  const [flag, known] = use === "read" ? ["--from", READABLE_FORMATS] : ["--to", WRITABLE_FORMATS];
  const guess = format ? undefined : didYouMean(name, known);
  throw usageError(`cannot ${use} the format ${quoted(name)}`, guess ?? `${flag} takes ${known.join(", ")}`);
}
