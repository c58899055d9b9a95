// A hash table that gives each distinct key a number, and spills to disk when memory runs out.
import { RESULTS, Region, allocate, bytes, free, intAt, ints, kernel, writeText } from "../kernel/index.js";
import type { Batch, Projection, Row, Workspace } from "../table/index.js";
import { EQUALS_SIGN, EXACT_KEYS, KeyTexts, isExact, loosen, respelledKey, type KeyRules } from "../values/index.js";
import { ByteLog, ON_DISK } from "./byte-log.js";
import { KeyBytes } from "./key-bytes.js";
import { KeyList } from "./key-list.js";
import { LookAhead, ROWS_AHEAD } from "./look-ahead.js";
import { OverflowTable } from "./overflow-table.js";

const FIRST_SLOTS = 1024;
export const ENTRY_HEAD = 8;
/** Fewer keys than this stay in the processor's cache. */
const CACHED_KEYS = 4096;
/** How far past a key its attachment is worth fetching early. The heap's slack allows for it. */
const MAX_REACH = 128;

/**
 * Numbers distinct keys 0, 1, 2, … in order of first appearance, within `--memory`. Whatever a command needs for each
 * key goes into a `NumberList` under that number.
 *
 * Keys live in the kernel's hash table until the budget is spent. Later ones go to a slower table on disk.
 */
export class KeyIndex {
  size = 0;
  private readonly exact: boolean;
  private readonly texts: KeyTexts;
  private readonly key: KeyBytes;
  /** By the fields that they list. */
  private readonly lists = new Map<string, KeyList>();
  private loop: LookAhead | undefined;
  private readonly respelled = new Region();
  /** The entry of the key that was last found or added. */
  private entry = 0;
  private entryBytes = 0;
  /** How much to fetch after a key. The last attachment stands for all. */
  private reach = 0;
  private slots = allocate(8 * FIRST_SLOTS);
  private slotCount = FIRST_SLOTS;
  private taken = 0;
  private overflow: OverflowTable | undefined;
  private start = 0;
  private length = 0;

  /** A caller that supplies `entries` may write there too, right after adding a key: see `attachment`. */
  constructor(
    private readonly workspace: Workspace,
    readonly rules: KeyRules = EXACT_KEYS,
    private readonly entries = new ByteLog(workspace),
  ) {
    this.exact = isExact(rules);
    this.texts = new KeyTexts(rules);
    this.key = new KeyBytes(workspace);
    bytes.fill(0, this.slots, this.slots + 8 * FIRST_SLOTS);
    workspace.own(this);
  }

  /** The rows of a batch, for a loop that will add or find their keys. In a large index, that loop then runs faster. */
  ahead(batch: Batch, fields: readonly number[]): Iterable<Row> {
    if (!this.exact) return batch;
    const list = this.lists.get(fields.join()) ?? new KeyList(this.workspace, fields, ROWS_AHEAD);
    this.lists.set(fields.join(), list);
    return (this.loop = new LookAhead(
      batch,
      list,
      (from) => this.size >= CACHED_KEYS && this.findAll(list, batch, from),
    ));
  }

  /**
   * The number of the key in those fields of the row. It is the old `size` if the key is new, and then `attached`
   * bytes are free in `entries` right after it.
   */
  add(row: Row, fields: readonly number[], attached = 0): number {
    const id = this.find(row, fields);
    return id >= 0 ? id : this.insert(attached);
  }

  /** The reference in `entries` of what follows the key that was last found or added. */
  get attachment(): number {
    return this.entry + ENTRY_HEAD + this.length;
  }

  /** Like `add`, for a key that is any bytes in the heap. Do not mix the two. */
  addBytes(start: number, length: number): number {
    const id = this.findBytes(start, length);
    return id >= 0 ? id : this.insert(0);
  }

  findBytes(start: number, length: number): number {
    this.start = start;
    this.length = length;
    return this.probe();
  }

  /** Whether further keys go to the disk. */
  get full(): boolean {
    return this.overflow !== undefined;
  }

  /** The number of the key, or -1. */
  find(row: Row, fields: readonly number[]): number {
    this.setKey(row, fields);
    const known = this.foundAhead();
    if (known >= 0) return known;
    // Only canonical keys are stored, so a key that is found as it is written needs no closer look.
    const id = this.probe();
    return id < 0 && this.exact && this.respell(row, fields) ? this.probe() : id;
  }

  /**
   * Numbers the keys of a list from `from` on, and returns where it stopped: at the end, or at a key that is left to
   * `add` or `addBytes`.
   */
  addList(list: KeyList, from: number, areCanonical: boolean): number {
    const { entries, slots, slotCount, size } = this;
    const { next, limit } = entries;
    const { idLimit } = this;
    const to = kernel.addKeys(
      slots,
      slotCount - 1,
      list.itemAt(0),
      from,
      list.length,
      list.ids,
      list.added,
      list.entries,
      size,
      idLimit,
      next,
      limit,
      +areCanonical,
    );
    this.size = ints[RESULTS]!;
    this.entryBytes += ints[RESULTS + 1]! - next;
    entries.commit(ints[RESULTS + 1]!);
    return to;
  }

  /**
   * Adds the keys of a list of rows from `from` on while they are new and have no empty cell, and returns where it
   * stopped. Each gets the `kept` cells of its row attached, which end with the key. `list.entries` says where.
   */
  addListWithRows(list: KeyList, from: number, { indexes, view }: Projection): number {
    const { entries, slots, slotCount, size, idLimit } = this;
    const { next, limit } = entries;
    const to = kernel.addKeyedRows(
      slots,
      slotCount - 1,
      list.itemAt(0),
      from,
      list.length,
      list.ids,
      list.entries,
      size,
      idLimit,
      next,
      limit,
      indexes,
      view.at,
      view.width,
      view.width - list.fields.length,
    );
    this.size = ints[RESULTS]!;
    this.entryBytes += ints[RESULTS + 1]! - next;
    entries.commit(ints[RESULTS + 1]!);
    return to;
  }

  /**
   * Fills the listed keys' `rows` from `from` on, and returns where it stopped: at a key that is left to `find`. The
   * first `width` cells of a key's attached row go to the places that `targets` lists, by way of its view.
   */
  fillRows(list: KeyList, from: number, rows: Batch, targets: Projection, width: number): number {
    const { slots, slotCount, reach } = this;
    return kernel.fillFromKeys(
      slots,
      slotCount - 1,
      list.itemAt(0),
      from,
      list.length,
      reach,
      rows.at(0).at,
      rows.stride,
      targets.view.at,
      targets.indexes,
      width,
    );
  }

  /** The reference of the entry that was last found or added. */
  get lastEntry(): number {
    return this.entry;
  }

  /** The address of an entry, good until the index is next used. */
  load(reference: number): number {
    return reference < ON_DISK ? reference | 0 : this.entries.load(reference, this.sizeAt(reference));
  }

  /**
   * Gives the entries, which must have nothing attached, in their order and in at least one block. A block has about
   * `blockSize` bytes, and comes with the number of the key that follows it.
   */
  *blocks(blockSize: number): Generator<[entries: Uint8Array, nextId: number]> {
    let left = this.entryBytes;
    let [block, filled] = [new Uint8Array(Math.min(blockSize, left)), 0];
    for (const { start, end } of this.entries.allSegments()) {
      for (let reference = start, size; reference < end; reference += size, filled += size, left -= size) {
        size = reference < ON_DISK ? end - reference : this.sizeAt(reference);
        if (filled + size > block.length) {
          if (filled > 0) yield [block.subarray(0, filled), intAt(this.load(reference))];
          [block, filled] = [new Uint8Array(Math.min(Math.max(blockSize, size), left)), 0];
        }
        const at = this.load(reference);
        block.set(bytes.subarray(at, at + size), filled);
      }
    }
    yield [block.subarray(0, filled), this.size];
  }

  /** Starts again with no keys. The table keeps its size for about as many, unless they did not fit. */
  clear(): void {
    if (this.slotCount > FIRST_SLOTS && (this.overflow || 8 * this.size < this.slotCount)) {
      free(this.slots);
      this.workspace.release(this.taken);
      [this.slots, this.slotCount, this.taken] = [allocate(8 * FIRST_SLOTS), FIRST_SLOTS, 0];
    }
    this.entries.dispose();
    this.overflow?.dispose();
    this.overflow = this.loop = undefined;
    this.size = this.entryBytes = 0;
    bytes.fill(0, this.slots, this.slots + 8 * this.slotCount);
  }

  dispose(): void {
    free(this.slots);
    this.respelled.dispose();
    this.overflow?.dispose();
    this.entries.dispose();
    this.workspace.release(this.taken);
    this.slots = this.taken = 0;
  }

  /** Looks up the next rows' keys together, so that their cache misses overlap. */
  private findAll(list: KeyList, batch: Batch, from: number): true {
    const { slots, slotCount, reach } = this;
    list.ofRows(batch, from);
    kernel.touchList(slots, slotCount - 1, list.itemAt(0), list.length, reach);
    kernel.findKeys(slots, slotCount - 1, list.itemAt(0), list.length, list.ids);
    return true;
  }

  /** The number of the key if `findAll` has found it, and otherwise -1. */
  private foundAhead(): number {
    const { loop } = this;
    const index = loop ? loop.indexOf(this.start, this.length) : -1;
    if (index < 0) return -1;
    this.entry = loop!.list.entry(index);
    return loop!.list.id(index);
  }

  /** The kernel adds only keys that fit in memory and in the table as it is. */
  private get idLimit(): number {
    return this.overflow || this.entries.commit(this.entries.next) >= ON_DISK ? 0 : this.slotCount / 2;
  }

  private sizeAt(reference: number): number {
    return ENTRY_HEAD + intAt(this.entries.load(reference, ENTRY_HEAD) + 4);
  }

  private setKey(row: Row, fields: readonly number[]): void {
    if (this.exact && fields.length === 1) {
      this.start = row.start(fields[0]!);
      this.length = row.end(fields[0]!) - this.start;
      return;
    }
    const key = this.key.clear();
    if (this.exact) for (const field of fields) key.cell(row, field);
    else for (let at = 0; at < fields.length; at++) key.text(this.texts.of(row, fields, at));
    this.start = key.at;
    this.length = key.length;
  }

  /** Makes the key canonical, and says whether that changed it. */
  private respell(row: Row, fields: readonly number[]): boolean {
    let isPlain = kernel.isAscii(this.start, this.start + this.length) !== 0;
    for (let at = 0; isPlain && at < fields.length; at++) isPlain = bytes[row.start(fields[at]!)] !== EQUALS_SIGN;
    if (isPlain || fields.every((field) => respelledKey(row, field) === undefined)) return false;
    const texts = fields.map((field) => loosen(row.text(field), EXACT_KEYS));
    if (texts.length === 1) {
      this.respelled.reserve(3 * texts[0]!.length + 1);
      this.start = this.respelled.at;
      this.length = writeText(texts[0]!, this.start) - this.start;
    } else {
      const key = this.key.clear();
      for (const text of texts) key.text(text);
      this.start = key.at;
      this.length = key.length;
    }
    return true;
  }

  private probe(): number {
    const id = kernel.probeKey(this.slots, this.slotCount - 1, this.start, this.length);
    if (id >= 0) this.entry = ints[RESULTS]!;
    if (id >= 0 || !this.overflow) return id;
    this.entry = this.overflow.find(ints[RESULTS]!);
    return this.entry === 0 ? -1 : intAt(this.entries.load(this.entry, ENTRY_HEAD));
  }

  private insert(attached: number): number {
    const hash = ints[RESULTS]!;
    const slot = ints[RESULTS + 1]! >> 2;
    const { entries, length } = this;
    const size = ENTRY_HEAD + length;
    entries.reserve(size + attached);
    this.entryBytes += size + attached;
    this.reach = Math.min(MAX_REACH, attached);
    const entry = entries.next;
    kernel.storeEntry(entry, this.size, this.start, length);
    const reference = (this.entry = entries.commit(entry + size));

    if (this.overflow || reference >= ON_DISK) {
      (this.overflow ??= this.newOverflow()).add(hash, reference);
    } else {
      ints[slot] = hash;
      ints[slot + 1] = entry;
      if (2 * this.size >= this.slotCount) this.grow();
    }
    return this.size++;
  }

  private newOverflow(): OverflowTable {
    return new OverflowTable(this.workspace, (reference) => this.holdsKey(reference));
  }

  /** Whether that entry has the key that is being looked up. */
  private holdsKey(reference: number): boolean {
    const { start, length } = this;
    if (this.sizeAt(reference) !== ENTRY_HEAD + length) return false;
    return kernel.equalBytes(this.entries.load(reference, ENTRY_HEAD + length) + ENTRY_HEAD, start, length) !== 0;
  }

  private grow(): void {
    const count = 2 * this.slotCount;
    if (!this.workspace.take(8 * count)) {
      this.overflow = this.newOverflow();
      return;
    }
    this.taken += 8 * count;
    const slots = allocate(8 * count);
    kernel.rehashKeys(this.slots, this.slotCount, slots, count - 1);
    free(this.slots);
    this.slots = slots;
    this.slotCount = count;
  }
}

/** A key with an empty cell matches nothing in a lookup or a join. */
export function hasEmptyCell(row: Row, fields: readonly number[]): boolean {
  for (const field of fields) if (row.isEmpty(field)) return true;
  return false;
}

/** A row's key, for a message. */
export function keyText(row: Row, fields: readonly number[]): string {
  return fields.map((field) => row.ownText(field)).join(",");
}
