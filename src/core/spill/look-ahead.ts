import type { Batch, Row } from "../table/index.js";

/** Enough rows for their cache misses to overlap, and few enough for all that they touch to stay in the cache. */
export const ROWS_AHEAD = 64;

/** Loops over a batch, and calls `prepare` before each stretch of up to `ROWS_AHEAD` rows. */
export class LookAhead implements Iterable<Row> {
  private position = 0;

  constructor(
    private readonly batch: Batch,
    private readonly prepare: (from: number, to: number) => void,
  ) {}

  [Symbol.iterator](): Iterator<Row> {
    this.position = 0;
    this.batch[Symbol.iterator]();
    return this;
  }

  next(): IteratorResult<Row> {
    const from = this.position++;
    if (from % ROWS_AHEAD === 0) this.prepare(from, Math.min(from + ROWS_AHEAD, this.batch.length));
    return this.batch.next();
  }
}
