// The types that the main thread and the workers share.
import type { Notes } from "../../core/diagnostics/index.js";
import type { Handler, RowSource } from "../../core/table/index.js";
import type { WriterParts } from "../../io/formats/contract.js";
import type { RangeEnd } from "../../io/input/range-reader.js";
import type { OutBuffer } from "../../io/output/out-buffer.js";
import type { RangeJob } from "./job.js";

/** The steps and output that one thread's shared inputs feed. They are all idle whenever such an input is asked for a batch. */
export interface Pipeline {
  /** By step, once it has started. */
  readonly handlers: readonly (Pick<Handler, "parts"> | undefined)[];
  readonly notes: Notes;
  readonly output: {
    readonly isRowIndependent: boolean;
    readonly buffer: Pick<OutBuffer, "flush" | "pass">;
    readonly parts?: WriterParts | undefined;
  };
}

/** Stands between the reader of a shared input and the first step, and chooses the ranges that this thread reads. */
export type RangeSelector = (source: RowSource, turn: number, pipeline: Pipeline) => RowSource;

/** All that a range gave on a worker. */
export interface RangeResult extends RangeEnd {
  readonly start: number;
  /** In shared memory, which the worker uses again once the main thread is past the range. */
  readonly output: Uint8Array;
  /** By step. */
  readonly parts: readonly unknown[];
  /** Set if the writer has `parts`, which then take the output too. */
  readonly writerPart: unknown;
  readonly concluded: string;
}

export interface RangeMessage {
  readonly range: number;
  /** How many ranges from there on were read as one. */
  readonly count: number;
  /** Absent if the main thread must read the range itself. */
  readonly result?: RangeResult;
}

/** Whether the first rows, which settle the columns' types, have passed every step and the writer. */
export function isWarmedUp({ handlers, output }: Pipeline, { steps, gathers }: RangeJob): boolean {
  return steps.every((_, at) => handlers[at]) && (gathers || output.isRowIndependent);
}

/** Whether the step that gathers would have a worker read several ranges as one. */
export function wantsMoreRows({ handlers }: Pipeline, { steps, gathers }: RangeJob): boolean {
  return gathers && handlers[steps.length - 1]?.parts?.wantsMoreRows?.() === true;
}
