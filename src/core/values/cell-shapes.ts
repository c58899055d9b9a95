// How the cells of one column of a batch are spelled, found in one pass of the kernel.
import { RESULTS, allocate, bytes, free, ints, kernel } from "../kernel/index.js";
import type { Batch } from "../table/index.js";

/**
 * The bits of a cell's shape. A number has at most 15 characters after its minus, no leading zero and at most one mark,
 * and `negative` is added to its bit. `marked` stands for a cell that starts with `=` or `_`, and shows only in `all`.
 */
export const Shape = {
  integer: 1,
  point: 2,
  comma: 4,
  negative: 8,
  isoDay: 16,
  null: 32,
  emptyString: 64,
  other: 128,
  marked: 256,
} as const;

export const EMPTY_SHAPES = 96;

export interface CellShapes {
  /** Each cell's shape. It lasts until `cellShapes` is next called, and may be longer than the batch. */
  readonly each: Uint8Array;
  /** The union of them. */
  readonly all: number;
  /** How many cells are empty. */
  readonly empty: number;
  /** The most digits that a number has before its mark, and after it. */
  readonly wholeDigits: number;
  readonly decimals: number;
}

/** What is known of many cells together. */
export type ShapeSummary = Pick<CellShapes, "all" | "wholeDigits" | "decimals">;

export const NO_SHAPES: ShapeSummary = { all: 0, wholeDigits: 0, decimals: 0 };

export function joinShapes(a: ShapeSummary, b: ShapeSummary): ShapeSummary {
  return {
    all: a.all | b.all,
    wholeDigits: Math.max(a.wholeDigits, b.wholeDigits),
    decimals: Math.max(a.decimals, b.decimals),
  };
}

let each = new Uint8Array(0);

export function cellShapes(batch: Batch, index: number): CellShapes {
  const { length } = batch;
  if (length > each.length) each = new Uint8Array(2 * length);
  const cells = allocate(5 * length);
  batch.listAddresses(cells, 0, length, 8 * index);
  const all = kernel.cellShapes(cells, length, cells + 4 * length);
  each.set(new Uint8Array(bytes.buffer, cells + 4 * length, length));
  free(cells);
  return { each, all, empty: ints[RESULTS]!, wholeDigits: ints[RESULTS + 1]!, decimals: ints[RESULTS + 2]! };
}

/** The shape of a number with decimals after this byte, if it is a mark. */
export function decimalShape(markByte: number): number {
  return markByte === 0x2e ? Shape.point : markByte === 0x2c ? Shape.comma : 0;
}

/** Whether every cell is empty or has one of the `wanted` shapes. */
export function hasOnly({ all }: ShapeSummary, wanted: number): boolean {
  return (all & ~(wanted | EMPTY_SHAPES)) === 0;
}
