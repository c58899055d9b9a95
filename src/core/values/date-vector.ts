import { RESULTS, allocate, bytes, doubles, free, ints, kernel } from "../kernel/index.js";
import type { Batch, DateOrder } from "../table/index.js";
import type { DateValue } from "./date-syntax.js";
import { CellKind, type NumberVector } from "./number-vector.js";
import { wholeInstantOf } from "./packed-date.js";

/** Like a `NumberVector`, for dates in the packed form of `packed-date.ts`. A date is of the kind `number`. */
export interface DateVector extends Pick<NumberVector, "length" | "kinds" | "missing" | "odd"> {
  readonly instants: Float64Array;
  readonly forms: Float64Array;
  /** Whether some date has a time of day. */
  readonly hasTime: boolean;
}

/** What the kernel may take as settled. A cell that needs anything more is odd. */
export interface DateRules {
  readonly order: DateOrder | undefined;
  readonly dottedOrder: DateOrder | undefined;
  readonly firstYear: number | undefined;
  /** Of `VectorRule`. */
  readonly bits: number;
}

function orderCode(order: DateOrder | undefined): number {
  return order === "dmy" ? 1 : order === "mdy" ? 2 : 0;
}

/** The arrays lie outside the heap, so they stay valid while their consumer allocates. */
export class DateScratch implements DateVector {
  length = 0;
  instants = new Float64Array(0);
  forms = new Float64Array(0);
  kinds = new Uint8Array(0);
  missing = 0;
  odd = 0;
  hasTime = false;

  fill(batch: Batch, field: number, { order, dottedOrder, firstYear = 0, bits }: DateRules): void {
    const length = (this.length = batch.length);
    if (length > this.kinds.length) this.grow(length + (length >> 2));
    const instants = allocate(21 * length);
    const forms = instants + 8 * length;
    const cells = forms + 8 * length;
    const kinds = cells + 4 * length;
    batch.listAddresses(cells, 0, length, 8 * field);
    kernel.readDates(cells, length, instants, forms, kinds, orderCode(order), orderCode(dottedOrder), firstYear, bits);
    this.missing = ints[RESULTS]!;
    this.odd = ints[RESULTS + 1]!;
    this.hasTime = ints[RESULTS + 2]! > 0;
    this.instants.set(doubles.subarray(instants >> 3, forms >> 3));
    this.forms.set(doubles.subarray(forms >> 3, cells >> 3));
    this.kinds.set(new Uint8Array(bytes.buffer, kinds, length));
    free(instants);
  }

  /** Settles an odd cell as a date with no time, whose form is 0. */
  setDay(index: number, day: DateValue): void {
    this.odd--;
    this.kinds[index] = CellKind.number;
    this.instants[index] = wholeInstantOf(day);
  }

  /** Takes a cell from the dates or the odd ones. */
  setMissing(index: number): void {
    if (this.kinds[index] === CellKind.odd) this.odd--;
    this.missing++;
    this.kinds[index] = CellKind.missing;
  }

  /** Makes all cells from that one on odd. */
  giveUpFrom(index: number): this {
    for (let at = index; at < this.length; at++) if (this.kinds[at] === CellKind.missing) this.missing--;
    this.kinds.fill(CellKind.odd, index, this.length);
    this.odd = this.length - index;
    return this;
  }

  private grow(size: number): void {
    this.instants = new Float64Array(size);
    this.forms = new Float64Array(size);
    this.kinds = new Uint8Array(size);
  }
}
