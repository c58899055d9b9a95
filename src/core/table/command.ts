// The shape of a command. It sees a header and batches of rows, and never a path, a dialect or the process.
import type { Place, Notes } from "../diagnostics/index.js";
import type { Batch } from "./batch.js";
import type { Database } from "./database.js";
import type { Header } from "./header.js";
import type { JournalSink, JournalSource } from "./journal.js";
import type { OptionValues, Options } from "./options.js";
import type { StartProgress } from "./progress.js";
import type { Projection } from "./projection.js";
import type { Cell, Row } from "./row.js";
import type { ReadRequests, Table } from "./table.js";
import type { Workspace } from "./workspace.js";

/** Where a command's result goes: a file, stdout or the next step. */
export interface Output {
  /** Starts the table. A header that is `invented` is written even if the input had none. */
  header(names: readonly string[], settings?: { readonly invented?: boolean }): void;
  /** Takes the row at once, so it may be changed afterwards. Pass on the row you were given: it keeps its bytes. */
  row(row: Row | readonly Cell[]): void;
  /** Like `row` for each row of the batch, or for its `chosen` cells, but faster. */
  rows(batch: Batch, chosen?: Projection): void;
  /** For a command whose output is `text`. */
  text(content: string | Uint8Array): void;
  /** A loop that emits without bound does `if (out.full) await out.drain()`. The runner drains after each batch. */
  readonly full: boolean;
  drain(): Promise<void>;
  /** The file named by `-o`, and the format named by `--to`, for a command that writes a format of its own. */
  readonly path: string | undefined;
  readonly format: string | undefined;
  /** Set when the result goes straight to a terminal. */
  readonly terminal: Terminal | undefined;
}

export interface Terminal {
  readonly columns: number;
  readonly color: boolean;
  /** Control characters reach a terminal spelled out. After this call, colour codes reach it as they are. */
  allowColors(): void;
}

/** A table that is being written to one of several files. */
export interface TableFile {
  /** False if the row is left out, because it is not the first and would take the file past its `maxSize`. */
  row(row: Row): boolean;
  readonly full: boolean;
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** The files of a command that writes several. They all appear when the command succeeds, or none does. */
export interface OutputFiles {
  /** Writes a table with the run's writing options. Missing folders are made. `maxSize` is in bytes, before gzip. */
  table(path: string, names: readonly string[], maxSize?: number): Promise<TableFile>;
  write(path: string, content: string | Uint8Array): Promise<void>;
  /** Whether a file of that name is there already. */
  exists(path: string): boolean;
  /** Refuses a path now, ahead of slow work. The function that it gives must be called once, with the content. */
  reserve(path: string): (bytes: Uint8Array) => Promise<void>;
}

export interface Context<Values> {
  readonly options: Values;
  /** The arguments that are not inputs, in the order of `args` in the declaration. */
  readonly args: readonly string[];
  /** That of the first input. */
  readonly header: Header;
  /** The first input. The runner passes its batches to `rows`; a handler without `rows` may read them itself. */
  readonly input: Table;
  /** The inputs after the first. */
  readonly others: readonly Table[];
  /** The inputs of a command that `namesTables`. If it has no result, it calls `stop`. */
  readonly database: Database | undefined;
  readonly out: Output;
  readonly files: OutputFiles;
  readonly notes: Notes;
  readonly workspace: Workspace;
  /** `--threads`, if given. Else a command may use every core. */
  readonly threads: number | undefined;
  readonly startProgress: StartProgress;
  /** Text for stdout beside a result that goes to `-o`. It is printed once all files have appeared. */
  printAfter(text: string): void;
  /** Runs `undo` once when the run ends: well, badly or by a signal. */
  atEnd(undo: () => void): void;
  /** Opens a table that an option names. The reading options of the run do not apply to it. */
  open(path: string, requests?: ReadRequests): Promise<Table>;
  /** Reads a whole file that an argument or option names, such as a template. */
  readFile(path: string): Promise<Buffer>;
  /** Opens the journal of this edit in place. Throws if the run is no such edit. */
  openJournal(path: string): Promise<JournalSink>;
  /** The last input, for a command that needs it as a journal. */
  readonly journal: JournalSource | undefined;
  /** Enough: `rows` gets no further batch and the reading ends. `end` still runs. */
  stop(): void;
  /** The answer is no: the exit status becomes 1, and the reason goes to stderr unless `--quiet`. */
  fail(reason?: string, place?: Place): void;
}

/** Carries what a handler has gathered on a worker thread over to the same handler on the main thread. */
export interface Parts<Part = unknown> {
  /** Gives what the rows since the last call added, as plain data, and forgets it. Undefined if it cannot be merged. */
  take(): Part | undefined;
  /** As if the part's rows had just been read. Their lines count from 1, after `linesBefore` others. */
  merge(part: Part, linesBefore: number): void;
}

export interface Handler {
  rows?(batch: Batch): void | Promise<void>;
  end?(): void | Promise<void>;
  readonly parts?: Parts | undefined;
}

/**
 * How a command works on a range of the rows, on another thread. One that `streams` writes what each row alone gives.
 * One that `gathers` writes only in `end`. Whatever either keeps from row to row goes through its handler's `parts`.
 */
export type RangeWork = "streams" | "gathers";

/** `report` is a table that may not replace the input. `text` is anything else, and ends a chain. */
export type OutputKind = "table" | "report" | "text";

/** Shown in the help and the manual, and run by the tests. Lines have no line ends. */
export interface Example {
  readonly title: string;
  readonly args: readonly string[];
  /** Given on stdin. */
  readonly input?: readonly string[];
  readonly files?: Readonly<Record<string, readonly string[]>>;
  readonly output: readonly string[];
  readonly exit?: 1;
}

export interface Argument {
  /** As in the usage line: `TEMPLATE`. */
  readonly name: string;
  readonly choices?: readonly string[];
  readonly complete?: "file" | "folder";
  /** Keys of options that take the argument's place when one of them is given. */
  readonly unless?: readonly string[];
}

/** What the reader does for a command beyond delivering rows. */
export interface ReadNeeds {
  /** Records with too few or too many cells go to `fail`, instead of being repaired or refused. */
  readonly reportRagged?: boolean;
  /** `facts().lineEnd` covers the whole input. */
  readonly lineEnds?: boolean;
  /** The last input is no table, and comes as `journal`. */
  readonly journal?: boolean;
  /** `input.sample` stays empty, so a command that reads no numbers or dates does not wait for it on a slow pipe. */
  readonly skipSample?: boolean;
  /** The command reads no cell, so they may all be null. Records are still checked, and rows have their lines. */
  readonly skipCells?: boolean;
  /** Cells that do not fit their type under `--typed-header` reach the command, instead of being refused. */
  readonly misfits?: boolean;
  /** Rows pair up by position, so an empty one between others is not skipped. */
  keepPlaces?(options: Readonly<Record<string, unknown>>): boolean;
}

export interface Command<Declared extends Options = Options, Name extends string = string> {
  readonly name: Name;
  readonly aliases?: readonly string[];
  /** One line, without a full stop. */
  readonly summary: string;
  /** Paragraphs for the help and the manual. */
  readonly description?: string;
  /** Arguments that come before the inputs. */
  readonly args?: readonly Argument[];
  /** The inputs, as in the usage line. `["INPUT"]` if not given; a last name ending in `...` repeats. */
  readonly inputs?: readonly string[];
  /** The inputs may be folders or `NAME=PATH`, and the command opens and changes them through `database`. */
  readonly namesTables?: boolean;
  readonly options?: Declared;
  /** `table` if not given. */
  readonly output?: OutputKind | { of(options: OptionValues<Declared>): OutputKind };
  /** Formats in which the command has a shape of its own. When `out.format` is one, it writes text, not a table. */
  readonly ownFormats?: readonly string[];
  /** What else its text is, by usual extension, so that a file may be named so. `text` is any that is not binary. */
  readonly textKinds?: readonly string[];
  /** For a command that writes its tables to `files`: a path like theirs, which picks their format. */
  tableFiles?(options: OptionValues<Declared>): string;
  /** Rows come out in another order, so in place the skipped lines keep their positions and not their neighbours. */
  readonly reorders?: boolean;
  /** Runs even if the first input has no bytes; `always`, even if none has any. Other commands then do nothing. */
  readonly runsOnEmpty?: boolean | "always";
  /** What the user loses because the command does nothing on an input with no bytes. */
  readonly warningOnEmpty?: string;
  readonly needs?: ReadNeeds;
  /** If not given, the command runs on one thread. */
  readonly inRanges?: RangeWork | { of(options: OptionValues<Declared>): RangeWork | undefined };
  /** Shared options that this command stands for, by key: `{ outputTsv: true }`. */
  readonly implies?: Readonly<Record<string, unknown>>;
  /** The dialect that the command converts a file to in place, where the file would otherwise keep its own. */
  readonly inPlaceDialect?: { readonly outputSepChar: string; readonly outputQuoteChar: string };
  readonly examples?: readonly Example[];
  /** True if these options make the inputs needless. They are then not opened, and `input` is an empty table. */
  skipsInput?(options: OptionValues<Declared>): boolean;
  /** Throws if the options do not fit together. Runs before anything is read. */
  check?(options: OptionValues<Declared>, args: readonly string[]): void;
  /** Binds names to indexes and calls `out.header`. */
  start(context: Context<OptionValues<Declared>>): Handler | Promise<Handler>;
}

export function defineCommand<const Name extends string, Declared extends Options = Record<never, never>>(
  command: Command<Declared, Name>,
): Command<Declared, Name> {
  return command;
}

/** The handler of a command that writes every row as `change` returns it. */
export function eachRow(out: Output, change?: (row: Row) => Row): Handler {
  if (!change) return { rows: (batch) => out.rows(batch) };
  return {
    rows(batch) {
      for (const row of batch) out.row(change(row));
    },
  };
}

/** `Output.rows` for an output that has no faster way. */
export function rowByRow(out: Pick<Output, "row">, batch: Batch, chosen: Projection | undefined): void {
  for (const row of batch) out.row(chosen ? chosen.of(row) : row);
}

/** Writes all rows of a source that may be larger than memory. */
export async function emitAll(out: Output, rows: Iterable<Row | readonly Cell[]>): Promise<void> {
  for (const row of rows) {
    out.row(row);
    if (out.full) await out.drain();
  }
}
