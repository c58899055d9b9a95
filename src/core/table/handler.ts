// What a command's `start` returns: the functions that the runner calls with the rows.
import type { Batch } from "./batch.js";
import type { Output } from "./output.js";
import type { Row } from "./row.js";

export interface Handler {
  /** Called for each batch of the first input. */
  rows?(batch: Batch): void | Promise<void>;
  /** Called once, after the last batch. */
  end?(): void | Promise<void>;
  /** For a `parallel` command that keeps state between rows. */
  readonly parts?: Parts | undefined;
}

/** Moves a handler's partial results from a worker thread to the same handler on the main thread. */
export interface Parts<Part = unknown> {
  /** Returns what the rows since the last call added, as plain data, and forgets it. Undefined if it cannot be merged. */
  take(): Part | undefined;
  /** Adds the part as if its rows had just been read. Their lines count from 1, after `linesBefore` others. */
  merge(part: Part, linesBefore: number): void;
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
