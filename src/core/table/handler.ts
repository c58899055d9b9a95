// What a command's `start` returns: the functions that the runner calls with the rows.
import type { Batch } from "./batch.js";
import type { Output } from "./output.js";
import type { Projection } from "./projection.js";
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
  /** Whether the part is costly to merge, and has room for more rows to share that cost. */
  wantsMoreRows?(): boolean;
  /** Adds the part as if its rows had just been read. Their lines count from 1, after `linesBefore` others. */
  merge(part: Part, linesBefore: number): void;
}

/** The handler of a command that writes every row as `change` returns it. */
export function eachRow(out: Output, change?: (row: Row) => Row): Handler {
  if (!change) return { rows: (batch) => (out.lend ? out.lend(batch) : out.rows(batch)) };
  return {
    rows(batch) {
      for (const row of batch) out.row(change(row));
    },
  };
}

/** Changes some cells of a row. */
export interface Edit {
  (row: Row): void;
  /** Edits the rows from `from` on for as long as no message can arise, and returns where it stopped. */
  readonly ahead?: ((rows: Batch, from: number) => number) | undefined;
}

/** The handler of a command that only sets cells, perhaps of a `widened` row. In a chain, no row is then copied. */
export function editRows(out: Output, edit: Edit, widened?: Projection): Handler {
  if (!out.lend) {
    return eachRow(out, (given) => {
      const row = widened ? widened.of(given) : given;
      edit(row);
      return row;
    });
  }
  return {
    rows(batch) {
      const rows = widened ? widened.ofAll(batch) : batch;
      let done = 0;
      try {
        for (; (done = edit.ahead?.(rows, done) ?? done) < rows.length; done++) {
          // The given batch tells an error its line.
          batch.visit(done);
          edit(rows.at(done));
        }
        batch.leave();
      } finally {
        out.lend!(rows.slice(0, done));
      }
    },
  };
}
