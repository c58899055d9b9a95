import { intAt, ints } from "../kernel/index.js";
import type { Batch, Projection, Row, Workspace } from "../table/index.js";
import type { KeyRules } from "../values/index.js";
import { ByteLog } from "./byte-log.js";
import { KeyIndex } from "./key-index.js";
import type { KeyList } from "./key-list.js";
import { NumberList } from "./number-list.js";
import { packedSize } from "./packed-rows.js";
import { RowStore } from "./row-store.js";

/**
 * Rows that can be found by key, within `--memory`. They are numbered from 1 in the order added, and 0 means no row.
 * Keys are numbered as in a `KeyIndex`. A row that is given out lasts until the next use.
 */
export class RowsByKey {
  hasRepeatedKeys = false;
  /** The most bytes that a row with a key takes. */
  largestRow = 0;
  readonly keys: KeyIndex;
  private readonly store: RowStore;
  /** Two numbers a key: its first row and its last. */
  private readonly ends: NumberList;
  /** Two numbers a row: its reference in the store, and the next row with its key. */
  private readonly links: NumberList;
  /** The first row of the key that was found last, and its reference. */
  private found = 0;
  private foundReference = 0;
  private readonly touched = new Float64Array(256);

  constructor(workspace: Workspace, rules: KeyRules) {
    // A key's first row lies right after the key, so that one scattered read brings both.
    const log = new ByteLog(workspace);
    this.keys = new KeyIndex(workspace, rules, log);
    this.store = new RowStore(workspace, log);
    this.ends = new NumberList(workspace);
    this.links = new NumberList(workspace);
  }

  get length(): number {
    return this.store.length;
  }

  get keyCount(): number {
    return this.keys.size;
  }

  /** As in a `KeyIndex`. */
  ahead(batch: Batch, fields: readonly number[]): Iterable<Row> {
    return this.keys.ahead(batch, fields);
  }

  /** Keeps a row under the key in those fields, and returns the key's number. */
  add(row: Row, fields: readonly number[]): number {
    const size = packedSize(row);
    const key = this.keys.add(row, fields, size);
    this.largestRow = Math.max(this.largestRow, size);
    const previous = this.ends.get(2 * key + 1);
    const number = this.addKeyless(row);
    this.hasRepeatedKeys ||= previous !== 0;
    if (previous === 0) this.ends.set(2 * key, number);
    else this.links.set(2 * previous + 1, number);
    this.ends.set(2 * key + 1, number);
    return key;
  }

  /** Keeps the `kept` cells of listed rows from `from` on, and returns where it stopped. That row is for `add`. */
  addList(list: KeyList, from: number, kept: Projection): number {
    const { keyCount, length } = this;
    const to = this.keys.addListWithRows(list, from, kept);
    this.store.length += to - from;
    this.link(list.entries, to - from, keyCount, length + 1);
    return to;
  }

  /** Keeps a row that no key finds, and returns its number. */
  addKeyless(row: Row): number {
    const reference = this.store.add(row);
    this.links.set(2 * this.length, reference);
    return this.length;
  }

  /** The number of the key in those fields of a row, or -1. */
  find(row: Row, fields: readonly number[]): number {
    const key = this.keys.find(row, fields);
    if (key >= 0) {
      this.found = this.first(key);
      this.foundReference = this.keys.attachment;
    }
    return key;
  }

  first(key: number): number {
    return this.hasOneRowPerKey ? key + 1 : this.ends.get(2 * key);
  }

  last(key: number): number {
    return this.hasOneRowPerKey ? key + 1 : this.ends.get(2 * key + 1);
  }

  /** The row after this one with the same key. */
  next(number: number): number {
    return this.hasOneRowPerKey ? 0 : this.links.get(2 * number + 1);
  }

  isRepeated(key: number): boolean {
    return this.first(key) !== this.last(key);
  }

  row(number: number): Row {
    return this.store.get(number === this.found ? this.foundReference : this.links.get(2 * number));
  }

  /** Fetches those rows into the processor's cache at once, so that the misses overlap. A 0 is passed over. */
  touch(numbers: Int32Array, count: number): void {
    const { links, store, touched } = this;
    count = Math.min(count, touched.length);
    for (let at = 0; at < count; at++) touched[at] = links.get(2 * numbers[at]!);
    for (let at = 0; at < count; at++) touched[at] = store.touch(touched[at]!);
  }

  /** Makes each of the rows whose references (u32) are listed the only one of its key. */
  private link(references: number, count: number, firstKey: number, firstNumber: number): void {
    const { ends, links } = this;
    for (let at = 0; at < count; at++) {
      const reference = ints[(references >> 2) + at]!;
      this.largestRow = Math.max(this.largestRow, intAt(reference));
      links.set(2 * (firstNumber + at), reference);
      ends.set(2 * (firstKey + at), firstNumber + at);
      ends.set(2 * (firstKey + at) + 1, firstNumber + at);
    }
  }

  /** The usual case, in which a key's row is known without a scattered read of `ends`. */
  private get hasOneRowPerKey(): boolean {
    return this.store.length === this.keys.size;
  }
}
