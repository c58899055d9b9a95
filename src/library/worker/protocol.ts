// The messages and calls between the program's thread and the library's worker.
import type { Cell, Command, DecimalMark, Field, Header, Reading, RowSource, Table } from "../../core/table/index.js";
import type { Parameter } from "../../engines/sql/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import type { TextRows } from "../../io/formats/own/batched.js";
import type { Plan, Step } from "../../run/plan.js";
import type { RunResult } from "../../run/run.js";
import type { Message } from "./peer.js";

export type JobKind = "run" | "table" | "database";

/** The counters of the shared budget, and the worker's slot in them. */
export interface WorkerSetup {
  readonly counters: Int32Array;
  readonly slot: number;
}

export type ToWorker =
  | { readonly ping: true }
  | { readonly job: number; readonly opens: JobKind }
  | { readonly job: number; readonly message: Message }
  | { readonly job: number; readonly closes: true }
  /** The process is ending. The worker sets this flag once it has cleaned up. */
  | { readonly exit: Int32Array };

export type FromWorker =
  | { readonly pong: true }
  | { readonly job: number; readonly message: Message }
  /** The worker has nothing to do after this many messages. */
  | { readonly idleAfter: number; readonly heapSize: number };

type PlainHeader = Pick<Header, "names" | "file" | "line">;

export function plainHeader({ names, file, line }: Header): PlainHeader {
  return { names, file, line };
}

export interface PlainPlan extends Omit<Plan, "steps"> {
  /** A built-in command is sent as its name. Any other runs on the program's thread, and the worker gets a proxy. */
  readonly steps: readonly (Omit<Step, "command"> & { readonly command: string | Pick<Command, "name" | "inputs"> })[];
}

export interface CommandInput extends Pick<Table, "declaredTypes"> {
  /** By field, the mark with which a number is written. */
  readonly outputMarks: readonly DecimalMark[];
  /** By field, whether one of several inputs lacks it. */
  readonly lacks: readonly Field["lack"][];
  readonly header: PlainHeader;
  readonly hasHeader: boolean;
}

export interface CommandHeader {
  readonly names: readonly string[];
  /** By field: the decimal mark, if the command knows it. */
  readonly decimalMarks: readonly (DecimalMark | undefined)[];
  readonly inputHasHeader: boolean;
  readonly reorders: boolean | undefined;
}

export type FormatSide = "read" | "write";

/** One of the program's own formats. Its functions stay on the program's thread. */
export interface PlainFormat {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly sides: readonly FormatSide[];
}

/** What goes into such a function, or comes out of it. */
export type FormatPart = TextRows | string | Uint8Array;

/** `use` numbers the calls of those functions within a job. */
export interface FormatWorker {
  formatInput(use: number): Promise<FormatPart | undefined>;
}

export interface FormatCaller {
  startFormat(use: number, name: string, side: FormatSide): void;
  formatOutput(use: number): Promise<FormatPart | undefined>;
  endFormat(use: number): Promise<void>;
}

export interface RunWorker extends FormatWorker {
  run(
    plan: PlainPlan,
    streams: { readonly stdin: boolean; readonly stdout: boolean },
    formats: readonly PlainFormat[],
  ): Promise<RunResult>;
  header(step: number, header: CommandHeader): void;
  rows(step: number, packed: Uint8Array, drains: boolean): Promise<void>;
}

export interface RunCaller extends FormatCaller {
  pull(): Promise<Uint8Array | undefined>;
  closeInput(): Promise<void>;
  /** If this fails, the first use of the output fails too. */
  openOutput(output: number): Promise<void>;
  write(output: number, data: Uint8Array): Promise<void>;
  commit(output: number): Promise<void>;
  abort(output: number): Promise<void>;
  note(line: string): void;
  /** Returns whether the command takes rows. */
  start(step: number, input: CommandInput): Promise<boolean>;
  rows(step: number, packed: Uint8Array): Promise<void>;
  end(step: number): Promise<void>;
}

interface TableRequest extends Pick<ReadSetup, "name" | "format" | "options"> {
  readonly size: number | undefined;
  readonly charset: string | undefined;
  readonly memory: number;
}

interface OpenedTable extends Pick<RowSource, "hasHeader" | "declaredTypes"> {
  readonly header: PlainHeader;
  /** What the format states of each field, such as that its numbers have a decimal point. */
  readonly readings: readonly (Partial<Reading> | undefined)[];
}

export interface TableWorker {
  open(request: TableRequest): Promise<OpenedTable>;
  next(): Promise<Uint8Array | undefined>;
  /** Returns the notes. */
  close(): string[];
}

export type TableCaller = Pick<RunCaller, "pull">;

export interface Query {
  /** Names its result in later calls. */
  readonly id: number;
  /** One step of `sql`. */
  readonly plan: PlainPlan;
  readonly parameters: readonly Parameter[];
  readonly formats: readonly PlainFormat[];
}

export interface Page {
  readonly rows: readonly (readonly Cell[])[];
  /** The result is released with its last page. */
  readonly isLast: boolean;
}

export interface Answer {
  readonly names: readonly string[];
  readonly changes: number;
  readonly notes: readonly string[];
  readonly page: Page;
}

export interface DatabaseWorker extends FormatWorker {
  query(query: Query): Promise<Answer>;
  nextPage(id: number): Page;
  release(id: number): void;
  close(): void;
}
