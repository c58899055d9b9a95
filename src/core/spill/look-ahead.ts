import type { Batch, Row } from "../table/index.js";
import type { KeyList } from "./key-list.js";

/** Enough rows for their cache misses to overlap, and few enough for all that they touch to stay in the cache. */
export const ROWS_AHEAD = 128;

/** Loops over a batch, and lets `prepare` list and look up the keys of each stretch of rows before they are due. */
export class LookAhead implements Iterable<Row> {
  private position = 0;
  private isListed = false;

  /** `prepare` returns whether it did. */
  constructor(
    private readonly batch: Batch,
    readonly list: KeyList,
    private readonly prepare: (from: number) => boolean,
  ) {}

  /** Where the list has the key of the row that the loop is at, if that key is these very bytes. Otherwise -1. */
  indexOf(start: number, length: number): number {
    const { list } = this;
    const index = (this.position - 1) % ROWS_AHEAD;
    return this.isListed && list.keyStart(index) === start && list.keyLength(index) === length ? index : -1;
  }

  [Symbol.iterator](): Iterator<Row> {
    this.position = 0;
    this.batch[Symbol.iterator]();
    return this;
  }

  next(): IteratorResult<Row> {
    const from = this.position++;
    if (from >= this.batch.length) this.isListed = false;
    else if (from % ROWS_AHEAD === 0) this.isListed = this.prepare(from);
    return this.batch.next();
  }

  return(): IteratorResult<Row> {
    this.isListed = false;
    return { done: true, value: undefined };
  }
}
