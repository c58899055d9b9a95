import type { Batch, Row } from "../table/index.js";
import { LISTED_KEYS, type KeyList } from "./key-list.js";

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
    const index = (this.position - 1) % LISTED_KEYS;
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
    else if (from % LISTED_KEYS === 0) this.isListed = this.prepare(from);
    return this.batch.next();
  }

  return(): IteratorResult<Row> {
    this.isListed = false;
    return { done: true, value: undefined };
  }
}
