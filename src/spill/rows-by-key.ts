import type { Row, Workspace } from "../table/index.js";
import type { KeyRules } from "../values/index.js";
import { KeyIndex } from "./key-index.js";
import { NumberList } from "./number-list.js";
import { RowStore } from "./row-store.js";

/**
 * Rows that can be found by key, within `--memory`. They are numbered from 1 in the order added, and 0 means no row.
 * Keys are numbered as in a `KeyIndex`. A row that is given out lasts until the next use.
 */
export class RowsByKey {
  private readonly keys: KeyIndex;
  private readonly store: RowStore;
  /** Two numbers a key: its first row and its last. */
  private readonly ends: NumberList;
  /** Two numbers a row: its reference in the store, and the next row with its key. */
  private readonly links: NumberList;

  constructor(workspace: Workspace, rules: KeyRules) {
    this.keys = new KeyIndex(workspace, rules);
    this.store = new RowStore(workspace);
    this.ends = new NumberList(workspace);
    this.links = new NumberList(workspace);
  }

  get length(): number {
    return this.store.length;
  }

  get keyCount(): number {
    return this.keys.size;
  }

  /** Keeps a row under the key in those fields, and returns the key's number. */
  add(row: Row, fields: readonly number[]): number {
    const key = this.keys.add(row, fields);
    const [previous, number] = [this.ends.get(2 * key + 1), this.addKeyless(row)];
    if (previous === 0) this.ends.set(2 * key, number);
    else this.links.set(2 * previous + 1, number);
    this.ends.set(2 * key + 1, number);
    return key;
  }

  /** Keeps a row that no key finds, and returns its number. */
  addKeyless(row: Row): number {
    const reference = this.store.add(row);
    this.links.set(2 * this.length, reference);
    return this.length;
  }

  /** The number of the key in those fields of a row, or -1. */
  find(row: Row, fields: readonly number[]): number {
    return this.keys.find(row, fields);
  }

  first(key: number): number {
    return this.hasOneRowPerKey ? key + 1 : this.ends.get(2 * key);
  }

  last(key: number): number {
    return this.hasOneRowPerKey ? key + 1 : this.ends.get(2 * key + 1);
  }

  /** The row after this one with the same key. */
  next(number: number): number {
    return this.links.get(2 * number + 1);
  }

  isRepeated(key: number): boolean {
    return this.first(key) !== this.last(key);
  }

  row(number: number): Row {
    return this.store.get(this.links.get(2 * number));
  }

  /** The usual case, in which a key's row is known without a scattered read of `ends`. */
  private get hasOneRowPerKey(): boolean {
    return this.store.length === this.keys.size;
  }
}
