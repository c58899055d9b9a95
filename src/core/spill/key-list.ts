import { Region, allocate, free, ints, kernel } from "../kernel/index.js";
import type { Batch, Workspace } from "../table/index.js";

/** With so many keys in each call of the kernel, the code around it stays too cold for V8 to compile. */
const WHOLE_BATCH = 4096;
const ITEM = 16;

/** Some keys with their hashes, for a `KeyIndex` to look up at once. `kernel/assembly/key-lists.ts` describes the form. */
export class KeyList {
  length = 0;
  /** The address of the keys' numbers. Until those are known, the rows' addresses are there. */
  readonly ids: number;
  /** The addresses of two lists: the positions of the keys that `addList` last added, and their entries. */
  readonly added: number;
  readonly entries: number;
  private items: number;
  private readonly indexes: number;
  private readonly built = new Region();

  constructor(
    workspace: Workspace,
    readonly fields: readonly number[],
    private readonly capacity = WHOLE_BATCH,
  ) {
    this.items = allocate((ITEM + 12) * capacity + 4 * fields.length);
    this.ids = this.items + ITEM * capacity;
    this.added = this.ids + 4 * capacity;
    this.entries = this.added + 4 * capacity;
    this.indexes = this.entries + 4 * capacity;
    ints.set(fields, this.indexes >> 2);
    workspace.own(this);
  }

  /** Lists the keys of the batch's next rows, as they are written. */
  ofRows(batch: Batch, from: number): void {
    const { ids, items, fields, built } = this;
    const length = (this.length = Math.min(this.capacity, batch.length - from));
    batch.listAddresses(ids, from, length, 0);
    if (fields.length === 1) return kernel.listCells(ids, length, fields[0]!, items);
    while (!kernel.listKeys(ids, length, this.indexes, fields.length, items, built.at, built.at + built.size)) {
      built.reserve(2 * built.size + 16_384);
    }
  }

  /** Lists the keys of the next of `left` entries, and returns the address of the one after those. */
  ofEntries(entry: number, left: number): number {
    this.length = Math.min(this.capacity, left);
    return kernel.listEntries(entry, this.length, this.items);
  }

  itemAt(index: number): number {
    return this.items + ITEM * index;
  }

  keyStart(index: number): number {
    return ints[this.itemAt(index) >> 2]!;
  }

  keyLength(index: number): number {
    return ints[(this.itemAt(index) >> 2) + 1]!;
  }

  id(index: number): number {
    return ints[(this.ids >> 2) + index]!;
  }

  /** Only for a key that `findKeys` found. */
  entry(index: number): number {
    return ints[(this.itemAt(index) >> 2) + 3]!;
  }

  /** Copies the numbers of the keys from `from` to `to`, where that of the first key belongs at `at`. */
  copyIds(from: number, to: number, target: Int32Array, at: number): void {
    if (to > from) target.set(ints.subarray((this.ids >> 2) + from, (this.ids >> 2) + to), at + from);
  }

  dispose(): void {
    free(this.items);
    this.built.dispose();
    this.items = 0;
  }
}
