import { RESULTS, Region, allocate, bytes, free, ints, kernel } from "../kernel/index.js";
import type { Row, Workspace } from "../table/index.js";
import type { KeyBytes } from "./key-bytes.js";
import { mergeRuns, type RecordOrder, type Run } from "./merge-runs.js";
import { PackedRowView, packedSize } from "./packed-rows.js";
import {
  ENTRY,
  cachedBlocks,
  packedRowOf,
  recordAt,
  recordSize,
  setRecordAt,
  shiftLines,
  type Block,
} from "./records.js";
import { TempFile } from "./temp-file.js";

const CHUNK = 256 * 1024;
const RADIX_COUNTS = 48 * 1024;
/** With a window each, this many runs merge in 16 MiB. More take another pass. */
const MAX_MERGED = 256;

/** An order that only the user's code knows. `value` is called once for a row in memory, and often in a merge. */
export interface CustomOrder<Value> {
  value(row: Row): Value;
  compare(a: Value, b: Value): number;
}

export interface RecordsPart {
  readonly count: number;
  readonly chunks: readonly ArrayBuffer[];
}

/** Sorts rows by their keys, stably and within `--memory`. Iterate over it once, after the last `add`. */
export class RowSorter<Value = never> implements Iterable<Row> {
  private chunks: { start: number; end: number }[] = [];
  private next = 0;
  private limit = 0;
  private count = 0;
  private reservedEntries = 0;
  /** Bytes in use, and how many of them the workspace granted. */
  private held = 0;
  private taken = 0;
  private runs: Run[] = [];
  private file = new TempFile();
  private readonly entries = new Region();
  private readonly staging = new Region();
  private readonly view = new PackedRowView();

  constructor(
    private readonly workspace: Workspace,
    private readonly custom?: CustomOrder<Value>,
  ) {
    workspace.own(this);
  }

  /** With a custom order, the key is empty. */
  add(row: Row, key: KeyBytes): void {
    if (this.count >= this.reservedEntries) this.reserveEntries(row);
    const head = 4 + key.length;
    let end = kernel.packRow(row.at, row.width, this.next + head, this.limit);
    if (end === 0) {
      this.addChunk(head + packedSize(row));
      end = kernel.packRow(row.at, row.width, this.next + head, this.limit);
    }
    kernel.storeKey(this.next, key.at, key.length);
    this.next = end;
    this.count++;
  }

  /** Gives the records so far, and forgets them. Undefined if some have spilled. */
  take(): RecordsPart | undefined {
    this.closeChunk();
    const part = {
      count: this.count,
      chunks: this.chunks.map(({ start, end }) => (bytes.buffer as ArrayBuffer).slice(start, end)),
    };
    const isWhole = this.runs.length === 0;
    this.dispose();
    return isWhole ? part : undefined;
  }

  merge({ count, chunks }: RecordsPart, linesBefore: number): void {
    this.hold(2 * ENTRY * count);
    for (const chunk of chunks) {
      this.addChunk(chunk.byteLength);
      bytes.set(new Uint8Array(chunk), this.next);
      const added = shiftLines(this.next, this.next + chunk.byteLength, linesBefore);
      this.next += chunk.byteLength;
      this.count += added;
      this.reservedEntries += added;
    }
  }

  [Symbol.iterator](): Iterator<Row> {
    const { view } = this;
    const blocks = this.sortedBlocks();
    let block: Block | void = { entries: 0, count: 0 };
    let index = 0;
    return {
      next(): IteratorResult<Row> {
        if (block && index === block.count) {
          block = blocks.next().value;
          index = 0;
        }
        const value = block ? view.show(packedRowOf(recordAt(block.entries, index++))) : undefined;
        return { done: !block, value } as IteratorResult<Row>;
      },
      return: () => blocks.return(undefined) as IteratorResult<never>,
    };
  }

  /** Gives the memory back early. */
  dispose(): void {
    this.forgetRecords();
    for (const resource of [this.file, this.staging, this.view]) resource.dispose();
    this.runs = [];
  }

  private sortedBlocks(): Generator<Block> {
    return this.runs.length > 0 ? this.merged() : cachedBlocks(this.sortInMemory(), this.count);
  }

  /** Sorting needs two entries for each record, and a custom order the decoded row, so those count too. */
  private reserveEntries(row: Row): void {
    this.view.file ??= row.file;
    this.hold(256 * (this.custom ? 400 + 64 * row.width + 2 * packedSize(row) : 2 * ENTRY));
    this.reservedEntries = this.count + 256;
  }

  private addChunk(needed: number): void {
    const size = Math.max(needed, Math.min(CHUNK, this.workspace.budget / 4) | 0);
    this.hold(size);
    this.closeChunk();
    this.next = allocate(size);
    this.limit = this.next + size;
    this.chunks.push({ start: this.next, end: this.next });
  }

  private closeChunk(): void {
    const last = this.chunks.at(-1);
    if (last) last.end = this.next;
  }

  /** Spills if the budget is spent. If others hold all of it, a sorter still gets a quarter, so runs stay long. */
  private hold(size: number): void {
    let granted = this.workspace.take(size);
    if (!granted && this.count > 0 && this.held >= this.workspace.budget / 4) {
      this.spill();
      granted = this.workspace.take(size);
    }
    if (granted) this.taken += size;
    this.held += size;
  }

  /** Returns the address of the sorted entries. */
  private sortInMemory(): number {
    const { count, custom } = this;
    this.closeChunk();
    this.entries.reserve(2 * count * ENTRY + RADIX_COUNTS);
    const entries = this.entries.at;
    let entry = entries;
    for (const { start, end } of this.chunks) entry = kernel.listRecords(start, end, entry);
    if (!custom) {
      kernel.sortRecords(entries, count, entries + count * ENTRY, entries + 2 * count * ENTRY);
      return entries;
    }
    Array.from({ length: count }, (_, index) => recordAt(entries, index))
      .map((record) => ({ record, value: custom.value(this.view.show(packedRowOf(record))) }))
      .sort((a, b) => custom.compare(a.value, b.value))
      .forEach(({ record }, index) => setRecordAt(entries, index, record));
    return entries;
  }

  private spill(): void {
    this.runs.push(this.writeRun(this.file, cachedBlocks(this.sortInMemory(), this.count)));
    this.forgetRecords();
  }

  private writeRun(file: TempFile, blocks: Iterable<Block>): Run {
    const { staging } = this;
    const start = file.size;
    let used = 0;
    for (const { entries, count } of blocks) {
      for (let done = 0; ; used = 0) {
        done += kernel.gatherRecords(
          entries + done * ENTRY,
          count - done,
          staging.at + used,
          staging.at + staging.size,
        );
        used = ints[RESULTS]! - staging.at;
        if (done === count) break;
        file.append(bytes.subarray(staging.at, staging.at + used));
        staging.reserve(Math.max(recordSize(recordAt(entries, done)), CHUNK));
      }
    }
    file.append(bytes.subarray(staging.at, staging.at + used));
    return { start, end: file.size };
  }

  private *merged(): Generator<Block> {
    if (this.count > 0) this.spill();
    const order = this.recordOrder();
    while (this.runs.length > MAX_MERGED) {
      const { file, runs } = this;
      this.file = new TempFile();
      this.runs = [];
      try {
        while (runs.length > 0)
          this.runs.push(this.writeRun(this.file, mergeRuns(file, runs.splice(0, MAX_MERGED), order)));
      } finally {
        file.dispose();
      }
    }
    yield* mergeRuns(this.file, this.runs, order);
  }

  private recordOrder(): RecordOrder | undefined {
    const { custom, view } = this;
    if (!custom) return undefined;
    return (a, b) => custom.compare(custom.value(view.show(packedRowOf(a))), custom.value(view.show(packedRowOf(b))));
  }

  private forgetRecords(): void {
    for (const { start } of this.chunks.splice(0)) free(start);
    this.entries.dispose();
    this.workspace.release(this.taken);
    this.next = this.limit = this.count = this.reservedEntries = this.held = this.taken = 0;
  }
}
