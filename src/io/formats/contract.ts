// What a format's reader and writer are given, and what they give back.
import type { Notes } from "../../core/diagnostics/index.js";
import type {
  Batch,
  Field,
  Part,
  Projection,
  ReadRequests,
  Row,
  RowSource,
  Spelling,
  Workspace,
} from "../../core/table/index.js";
import type { Host } from "../host.js";
import type { ByteSource } from "../input/byte-source.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import type { OutBuffer } from "../output/out-buffer.js";
import type { FileChange } from "../output/transaction.js";
import type { FormatOption } from "./options.js";

export interface ReadSetup {
  /** For messages. */
  readonly name: string;
  /** The PART of `FILE:PART`. The source is then the whole file, and `options.sheet` is the part too. */
  readonly part?: string | undefined;
  /** The bytes, already decompressed. `TextSource.open` turns them into UTF-8. */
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
  /** `--sheet`, unless an input has turned out to be a workbook. */
  readonly sheetForOutput?: () => string | undefined;
  /** `--null`. With it, only a cell that `isNull` is null, and any other empty one is a string. */
  readonly nullText?: string | undefined;
  /** What the reading options say of a column that comes with no reading. */
  readonly spelling?: Spelling | undefined;
  /** Whether `--typed-header` declares the inputs' types. */
  readonly typedHeader?: boolean | undefined;
  /** Whether the output goes to the same writer on the main thread. */
  readonly isWorker?: boolean | undefined;
  readonly notes: Notes;
  readonly workspace: Workspace;
}

/** For a writer that holds its rows until the end, moves those of a worker thread to the main thread's. */
export interface WriterParts<Part = unknown> {
  /** Puts the rows since the last call into the buffer, and returns what else they added, as plain data. */
  take(): Part;
  /** False if the main thread must read those rows itself. */
  accepts(part: Part): boolean;
  /** The lines in `output` count from 1, after `linesBefore` others. */
  merge(part: Part, output: Uint8Array, linesBefore: number): void;
}

/** Puts rows into its `OutBuffer`, which the runner flushes. */
export interface TableWriter {
  row(row: Row): void;
  /** A faster way to write a batch that is not empty, for a writer that refuses no row. */
  rows?(batch: Batch, chosen: Projection | undefined): void;
  /** Whether from now on a row's bytes depend on that row alone, so that another thread can write them. */
  isRowIndependent?(): boolean;
  readonly sharing?: WriterParts;
  /** Writes what was held back. If that can be large, it awaits `buffer.flush()` whenever the buffer is full. */
  end?(): void | Promise<void>;
}

/** Starts a table, once the command has given its header. The names are those to write, and the fields have the readings. */
export type StartTable = (names: readonly string[], withHeader: boolean, fields: readonly Field[]) => TableWriter;

export type { Part };

/** What `-o FILE` or `-o FILE:PART` names, for a format whose files hold several tables. */
export interface StoreSetup extends Pick<WriteSetup, "options" | "inputName" | "notes" | "workspace"> {
  readonly file: string;
  readonly part: string | undefined;
  /** For reading the file as it is now. */
  readonly reading: Omit<ReadSetup, "source">;
  /** The parts of the file that the run has read so far. Undefined stands for the default one. */
  partsRead(): readonly (string | undefined)[];
}

/** A table on its way into a file whose other tables stay. */
export interface TableChange extends FileChange {
  /** The writer has no use for the setup's buffer. */
  writer(setup: WriteSetup): StartTable;
  /** After the writer's `end`. It leaves `apply` as little to do as possible. */
  prepare(): Promise<void>;
  /** Drops what was not applied, and lets go of the file. It is called at the end of every run. */
  abort(): void;
}

export interface Format {
  readonly extensions: readonly string[];
  /** Its bytes are not text, so they get no BOM or other encoding. */
  readonly binary?: boolean;
  /** It writes numbers and booleans as such. */
  readonly typed?: boolean;
  /** Delimited text, which can be edited in place. */
  readonly editable?: boolean;
  /** Such a file often lies beside the data, so in an archive or a folder other tables go before it. */
  readonly secondary?: boolean;
  /** Which of the format-specific reading options this format supports. */
  readonly supportedOptions?: readonly FormatOption[];
  /** The hint for a format that is known but not supported. */
  readonly instead?: string;
  readonly read?: (setup: ReadSetup) => Promise<RowSource>;
  /** Lists the tables of a file that holds several. A format that has this is read and written as `FILE:PART`. */
  readonly parts?: (setup: ReadSetup) => Promise<readonly Part[]>;
  /** Takes over `-o`, unless it gives undefined. */
  readonly store?: (setup: StoreSetup) => Promise<TableChange | undefined>;
  readonly write?: (setup: WriteSetup) => Promise<StartTable>;
}
