import { RESULTS, allocate, bytes, doubles, free, ints, kernel } from "../kernel/index.js";
import type { Batch } from "../table/index.js";

/** An `odd` cell is one that only its column can settle, as it may need a note, a conclusion or an error. */
export const CellKind = { number: 0, missing: 1, odd: 2 } as const;

/**
 * One column of a batch, as read-only scratch that lasts until that column's next vector. The arrays may be longer than
 * `length`. Pass each odd cell's row to the column's `parse` or `read`, in row order.
 */
export interface NumberVector {
  readonly length: number;
  /** Each number times 10^`scale`: an exact integer of at most 15 digits. It is 0 for the other kinds. */
  readonly units: Float64Array;
  readonly scale: number;
  /** How many decimals each number was written with. */
  readonly scales: Uint8Array;
  readonly kinds: Uint8Array;
  /** How many cells are of these kinds. */
  readonly missing: number;
  readonly odd: number;
}

/** The bits of the kernel's `rules`. */
export const VectorRule = { usualMissing: 1, stopsAtPercent: 2 } as const;

/** The arrays lie outside the heap, so they stay valid while their consumer allocates. */
export class NumberScratch implements NumberVector {
  length = 0;
  units = new Float64Array(0);
  scale = 0;
  scales = new Uint8Array(0);
  kinds = new Uint8Array(0);
  missing = 0;
  odd = 0;

  /** The marks are bytes, or -1 for none. */
  fill(batch: Batch, field: number, mark: number, groupMark: number, rules: number): void {
    const length = (this.length = batch.length);
    if (length > this.units.length) this.grow(length + (length >> 2));
    const units = allocate(14 * length);
    const cells = units + 8 * length;
    const kinds = cells + 4 * length;
    const scales = kinds + length;
    batch.listAddresses(cells, 0, length, 8 * field);
    this.scale = kernel.readNumbers(cells, length, units, kinds, scales, mark, groupMark, rules);
    this.missing = ints[RESULTS]!;
    this.odd = ints[RESULTS + 1]!;
    this.units.set(doubles.subarray(units >> 3, cells >> 3));
    this.kinds.set(new Uint8Array(bytes.buffer, kinds, length));
    this.scales.set(new Uint8Array(bytes.buffer, scales, length));
    free(units);
  }

  /** Takes a cell from the numbers or the odd ones. */
  setKind(index: number, kind: typeof CellKind.missing | typeof CellKind.odd): void {
    if (this.kinds[index] === CellKind.odd) this.odd--;
    if (kind === CellKind.odd) this.odd++;
    else this.missing++;
    this.kinds[index] = kind;
    this.units[index] = this.scales[index] = 0;
  }

  private grow(size: number): void {
    this.units = new Float64Array(size);
    this.scales = new Uint8Array(size);
    this.kinds = new Uint8Array(size);
  }
}
