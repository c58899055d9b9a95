// What a command writes its result to.
import type { Batch } from "./batch.js";
import type { Projection } from "./projection.js";
import type { Field } from "./reading.js";
import type { Cell, Row } from "./row.js";

/** Where a command's result goes: a file, stdout or the next step. */
export interface Output {
  /**
   * Starts the table. A field keeps its reading, and a plain name has it inferred again. A header that is `invented`
   * is written even if the input had none.
   */
  header(fields: readonly (string | Field)[], settings?: { readonly invented?: boolean }): void;
  /** Takes the row at once, so it may be changed afterwards. Pass on the row you were given: it keeps its bytes. */
  row(row: Row | readonly Cell[]): void;
  /** Like `row` for each row of the batch, or for its `chosen` cells, but faster. */
  rows(batch: Batch, chosen?: Projection): void;
  /**
   * @internal Present where the next step can work on the rows themselves. The batch must stay as it is until the
   * handler gets its next one, and nothing else may be written till then.
   */
  lend?(batch: Batch): void;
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
  /** False if the row is left out, because it is not the first and might take the file past its `maxSize`. */
  row(row: Row): boolean;
  /** Tries a row that was left out again, in the room that is kept for quotes around the names if they need none. */
  squeeze(row: Row): Promise<boolean>;
  readonly full: boolean;
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** The files of a command that writes several. They all appear when the command succeeds, or none does. */
export interface OutputFiles {
  /** Writes a table with the run's writing options. Missing folders are made. `maxSize` is in bytes, before compression. */
  table(path: string, fields: readonly (string | Field)[], maxSize?: number): Promise<TableFile>;
  write(path: string, content: string | Uint8Array): Promise<void>;
  /** Whether a file of that name is there already. */
  exists(path: string): boolean;
  /** Refuses a path now, ahead of slow work. The function that it gives must be called once, with the content. */
  reserve(path: string): (bytes: Uint8Array) => Promise<void>;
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
