import { ints, kernel } from "../kernel/index.js";
import type { Row } from "./row.js";

/**
 * Some rows, to be looped over with `for…of`. It remembers how far the loop has come, so that an error thrown in the
 * loop gets that row's line.
 */
export class Batch implements Iterable<Row> {
  private position: number;

  /** `stride` is the distance between the rows' slots, or 0 unless they are evenly spaced. */
  constructor(
    private readonly rows: readonly Row[],
    private readonly end: number = rows.length,
    private readonly first: number = 0,
    /** @internal */ readonly stride: number = 0,
  ) {
    this.position = first;
  }

  get length(): number {
    return this.end - this.first;
  }

  /** The row that a loop is at. */
  get current(): Row | undefined {
    return this.position > this.first ? this.rows[this.position - 1] : undefined;
  }

  /** @internal The position of `current`, or -1. */
  get currentIndex(): number {
    return this.position - this.first - 1;
  }

  at(index: number): Row {
    return this.rows[this.first + index]!;
  }

  /** @internal Like `at`, for a loop over some of the rows. An error gets this row's line, until `leave`. */
  visit(index: number): Row {
    this.position = this.first + index;
    return this.rows[this.position++]!;
  }

  /** @internal */
  leave(): void {
    this.position = this.first;
  }

  /** @internal Writes to `list` the address of `count` rows from `from` on, each plus `offset`. */
  listAddresses(list: number, from: number, count: number, offset: number): void {
    if (this.stride > 0 && count > 0) return kernel.listSlots(this.at(from).at + offset, this.stride, count, list);
    for (let index = 0; index < count; index++) ints[(list >> 2) + index] = this.at(from + index).at + offset;
  }

  slice(from: number, to: number = this.length): Batch {
    return new Batch(
      this.rows,
      Math.min(this.end, this.first + to),
      Math.min(this.end, this.first + from),
      this.stride,
    );
  }

  [Symbol.iterator](): Iterator<Row> {
    this.position = this.first;
    return this;
  }

  next(): IteratorResult<Row> {
    // One object literal for both outcomes lets V8 optimise it away.
    const done = this.position >= this.end;
    const value = done ? undefined : this.rows[this.position++];
    if (done) this.position = this.first;
    return { done, value } as IteratorResult<Row>;
  }
}
