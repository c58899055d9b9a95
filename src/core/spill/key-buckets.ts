import { RESULTS, Region, allocate, bytes, free, ints, kernel } from "../kernel/index.js";
import type { Workspace } from "../table/index.js";
import { BucketBlocks } from "./bucket-blocks.js";
import type { NumberList } from "./number-list.js";

// As in `kernel/assembly/buckets.ts`, which describes a block and a stage.
const BUCKETS = 256;
const BLOCK_HEAD = 4 * (BUCKETS + 1);
const BLOCK_GAPS = 16 * BUCKETS;
const MAX_OVERHEAD = 10;
const [START, SIZE, LENGTH, COUNT, SLOTS, MASK, SEED, REPEATS] = [0, 1, 2, 3, 4, 5, 6, 7];
const STAGE_SIZE = 32;

/** A wide table has a stage for each field, and most stay small. */
const FIRST_BLOCK = 256;
const FIRST_SLOTS = 32;
/** A bucket is read back a block at a time, so large blocks mean few reads. */
const BLOCK = 2 ** 20;
/** What a stage may take, even if others hold all of the budget. */
const SMALL_BLOCK = 32 * 1024;
/** After a block with few repeats, they are not looked for in so many blocks. */
const UNCHECKED_BLOCKS = 15;

/**
 * Counts the different keys of each group, within `--memory`. One table of them all would miss the cache at every key,
 * or even wait for the disk. Here only one block has a table. Full blocks are cut into buckets, and at the end each
 * bucket's keys are told apart in the same way.
 */
export class KeyBuckets {
  private readonly stage = new Region();
  private readonly staged = new Region();
  private slots = new Region();
  private taken = 0;
  private unchecked = 0;
  private readonly blocks: BucketBlocks;

  /** Each `level` of buckets has another hash and larger blocks, so that even keys of one hash fit in the end. */
  constructor(
    private readonly workspace: Workspace,
    private readonly level = 0,
  ) {
    this.blocks = new BucketBlocks(workspace);
    this.stage.reserve(STAGE_SIZE);
    bytes.fill(0, this.stage.at, this.stage.at + STAGE_SIZE);
    this.set(SEED, 2 * level + 1);
    this.growSlots(FIRST_SLOTS);
    workspace.own(this);
  }

  add(group: number, start: number, length: number): void {
    while (!kernel.stageKey(this.stage.at, start, length, group)) this.makeRoom(length);
  }

  /** Adds cells as `stageCells` does, and returns where it stopped. That cell is for `add`. */
  addCells(list: number, end: number): number {
    return kernel.stageCells(this.stage.at, list, end);
  }

  /** Adds each group's number of different keys to `counts`, and forgets the keys. */
  drain(counts: NumberList, isGrouped: boolean): void {
    if (this.blocks.length === 0) {
      this.countStaged(counts, isGrouped);
      return this.clear();
    }
    this.partition();
    const inner = new KeyBuckets(this.workspace, this.level + 1);
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      this.blocks.read(bucket, (start, end) => inner.addItems(start, end));
      inner.drain(counts, isGrouped);
    }
    inner.dispose();
    this.blocks.dispose();
    this.unchecked = 0;
    this.clear();
  }

  /** Gives the keys as blocks, and forgets them. */
  take(): Uint8Array[] {
    if (this.get(LENGTH) > 0) this.closeBlock();
    const blocks = this.blocks.all();
    this.blocks.dispose();
    return blocks;
  }

  /** `numbers` are those that the blocks' groups have here. */
  merge(blocks: readonly Uint8Array[], numbers: ArrayLike<number>): void {
    for (const block of blocks) {
      // A key's bucket depends on its group.
      if (numbers.length > 1 || numbers[0] !== 0) this.renumber(block.subarray(BLOCK_HEAD), numbers);
      else this.blocks.add(block);
    }
  }

  dispose(): void {
    for (const resource of [this.stage, this.staged, this.slots, this.blocks]) resource.dispose();
    this.workspace.release(this.taken);
    this.taken = 0;
  }

  private get(member: number): number {
    return ints[(this.stage.at >> 2) + member]!;
  }

  private set(member: number, value: number): void {
    ints[(this.stage.at >> 2) + member] = value;
  }

  /** Whether the stage or its slots may grow to `size`. */
  private mayGrow({ size: old }: Region, size: number): boolean {
    if (size <= (this.level === 0 ? SMALL_BLOCK : BLOCK * 2 ** this.level)) return true;
    if (size > (this.level === 0 ? BLOCK : this.workspace.budget / 8) || !this.workspace.take(size - old)) return false;
    this.taken += size - old;
    return true;
  }

  private makeRoom(keyLength: number): void {
    const { staged, slots } = this;
    const length = this.get(LENGTH);
    const needed = length + keyLength + MAX_OVERHEAD;
    const size = Math.max(FIRST_BLOCK, 2 * staged.size, needed);
    if (needed <= staged.size) {
      if (this.mayGrow(slots, 2 * slots.size)) return this.growSlots(slots.size / 4);
    } else if (length === 0 || this.mayGrow(staged, size)) {
      staged.reserve(size, length);
      this.set(START, staged.at);
      return this.set(SIZE, staged.size);
    }
    this.closeBlock();
  }

  private closeBlock(): void {
    this.partition();
    if (this.unchecked > 0) this.unchecked--;
    else if (this.get(REPEATS) < this.get(COUNT)) this.unchecked = UNCHECKED_BLOCKS;
    this.clear();
  }

  private growSlots(count: number): void {
    const old = this.slots;
    (this.slots = new Region()).reserve(8 * count);
    kernel.rehashKeys(old.at, old.size / 8, this.slots.at, count - 1);
    old.dispose();
    this.set(SLOTS, this.slots.at);
    this.set(MASK, count - 1);
  }

  private renumber(items: Uint8Array, numbers: ArrayLike<number>): void {
    const table = allocate(4 * numbers.length + items.length);
    const start = table + 4 * numbers.length;
    try {
      ints.set(numbers, table >> 2);
      bytes.set(items, start);
      this.addItems(start, start + items.length, table);
    } finally {
      free(table);
    }
  }

  private addItems(at: number, end: number, numbers = 0): void {
    while ((at = kernel.stageItems(this.stage.at, at, end, numbers)) < end) this.makeRoom(ints[RESULTS]!);
  }

  private clear(): void {
    const { at, size } = this.slots;
    if (this.get(MASK) !== 0 && this.get(COUNT) > 0) bytes.fill(0, at, at + size);
    this.set(MASK, this.unchecked > 0 ? 0 : size / 8 - 1);
    for (const member of [LENGTH, COUNT, REPEATS]) this.set(member, 0);
  }

  private partition(): void {
    const { staged } = this;
    const length = this.get(LENGTH);
    const block = allocate(BLOCK_HEAD + BLOCK_GAPS + length);
    try {
      this.blocks.add(bytes.subarray(block, kernel.partitionKeys(staged.at, staged.at + length, block)));
    } finally {
      free(block);
    }
  }

  private countStaged(counts: NumberList, isGrouped: boolean): void {
    const { staged, slots } = this;
    const count = this.get(COUNT);
    if (!isGrouped) return void counts.increase(0, count);
    // The slots have done their work, and are cleared next.
    kernel.listGroups(staged.at, staged.at + this.get(LENGTH), slots.at);
    for (let at = slots.at >> 2, end = at + count; at < end; at++) counts.increase(ints[at]! >>> 0, 1);
  }
}
