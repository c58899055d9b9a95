// An external merge sort of rows.
import { RESULTS, Region, allocate, bytes, free, ints, kernel } from "../kernel/index.js";
import type { Row, Workspace } from "../table/index.js";
import { expectBlocking } from "../table/blocking-work.js";
import type { KeyBytes } from "./key-bytes.js";
import { UnsortedRecords } from "./unsorted-records.js";
import { mergeRuns, type RecordOrder, type Run } from "./merge-runs.js";
import { PackedRowView, packedSize } from "./packed-rows.js";
import {
  ENTRY,
  cachedBlocks,
  copyRecords,
  packedRowOf,
  recordAt,
  recordSize,
  setRecordAt,
  type Block,
} from "./records.js";
import { TempFile } from "./temp-file.js";

const CHUNK = 256 * 1024;
/** Records are sorted in runs of this size, which the processor's cache holds, and then merged. */
const RUN = 8 * 2 ** 20;
/** Workers wait during a long spill, so spills start small. They grow with the file, so that its runs stay few. */
const LEAST_SPILL = 24 * 2 ** 20;
const SPILL_GROWTH = 32;
/** This many rows can be sorted by a custom order in a fraction of a second. */
const QUICK_CUSTOM_SORT = 20_000;
/** With a window each, this many runs merge in 32 MiB. More take another pass. */
const MAX_MERGED = 256;
/** A window holds a whole record, so fewer runs of large records merge at once: within the budget, or else this. */
const MIN_MERGE_MEMORY = 128 * 2 ** 20;

/** An order that only the user's code knows. `value` is called once for a row in memory, and often in a merge. */
export interface CustomOrder<Value> {
  value(row: Row): Value;
  compare(a: Value, b: Value): number;
}

/** The runs are sorted, and in the order of their rows in the input. */
type RecordsPart = readonly [largest: number, ...runs: ArrayBuffer[]];

function sizeOf(runs: readonly Run[]): number {
  return runs.reduce((size, { start, end }) => size + (end - start), 0);
}

/** Sorts rows by their keys, stably and within `--memory`. Iterate over it once, after the last `add`. */
export class RowSorter<Value = never> implements Iterable<Row> {
  /** The records, from the earliest to the latest. A custom order makes no runs in memory, as its merge is slow. */
  private spilled: Run[] = [];
  private readonly inMemory: Run[] = [];
  private readonly loose = new UnsortedRecords();
  private reservedEntries = 0;
  /** No record is larger. */
  private largest = 0;
  /** Bytes in use, and how many of them the workspace granted. */
  private held = 0;
  private taken = 0;
  private file = new TempFile();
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
    if (this.loose.count >= this.reservedEntries) this.reserveEntries(row);
    if (this.loose.add(row, key)) return;
    if (this.loose.size >= RUN && !this.custom) this.closeRun();
    const size = Math.max(4 + key.length + packedSize(row), Math.min(CHUNK, this.workspace.budget / 4) | 0);
    this.largest = Math.max(this.largest, size);
    this.hold(size);
    this.loose.addChunk(size);
    this.loose.add(row, key);
  }

  /** Gives the records so far, and forgets them. Undefined if some have spilled. */
  take(): RecordsPart | undefined {
    this.closeRun();
    const runs = this.inMemory.map(({ start, end }) => (bytes.buffer as ArrayBuffer).slice(start, end));
    const isWhole = this.spilled.length === 0;
    this.dispose();
    return isWhole ? [this.largest, ...runs] : undefined;
  }

  merge([largest, ...runs]: RecordsPart, linesBefore: number): void {
    this.largest = Math.max(this.largest, largest);
    this.closeRun();
    for (const run of runs) {
      this.hold(run.byteLength);
      const start = allocate(run.byteLength);
      this.inMemory.push({ start, end: start + run.byteLength });
      copyRecords(run, start, linesBefore);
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
    this.spilled = [];
  }

  private sortedBlocks(): Generator<Block> {
    return this.spilled.length > 0 ? this.merged() : this.blocksInMemory();
  }

  /** Sorting needs two entries for each record, and a custom order the decoded row, so those count too. */
  private reserveEntries(row: Row): void {
    this.view.file ??= row.file;
    this.hold(256 * (this.custom ? 400 + 64 * row.width + 2 * packedSize(row) : 2 * ENTRY));
    this.reservedEntries = this.loose.count + 256;
  }

  /** Spills if the budget is spent. If others hold all of it, a sorter still gets a quarter, so runs stay long. */
  private hold(size: number): void {
    let granted = this.workspace.take(size);
    while (!granted && this.hasRecordsInMemory && this.held >= this.workspace.budget / 4) {
      const kept = sizeOf(this.inMemory) - Math.max(LEAST_SPILL, this.file.size / SPILL_GROWTH);
      if (kept > 0) this.spillDownTo(kept);
      else this.spill();
      granted = this.workspace.take(size);
    }
    if (granted) this.taken += size;
    this.held += size;
  }

  private get hasRecordsInMemory(): boolean {
    return this.loose.count > 0 || this.inMemory.length > 0;
  }

  private closeRun(): void {
    if (this.loose.count === 0) return;
    this.inMemory.push(this.loose.toRun());
    this.holdOnly(sizeOf(this.inMemory));
  }

  private blocksInMemory(): Generator<Block> {
    const { loose, custom } = this;
    if (this.inMemory.length > 0) {
      this.closeRun();
      return mergeRuns(this.inMemory);
    }
    if (!custom) return cachedBlocks(loose.listByKey(), loose.count);
    if (loose.count > QUICK_CUSTOM_SORT) expectBlocking();
    const entries = loose.list();
    Array.from({ length: loose.count }, (_, index) => recordAt(entries, index))
      .map((record) => ({ record, value: custom.value(this.view.show(packedRowOf(record))) }))
      .sort((a, b) => custom.compare(a.value, b.value))
      .forEach(({ record }, index) => setRecordAt(entries, index, record));
    return cachedBlocks(entries, loose.count);
  }

  private spill(): void {
    this.spilled.push(this.writeRun(this.file, this.blocksInMemory()));
    this.forgetRecords();
  }

  /** Merges the earliest runs in memory into one on disk. */
  private spillDownTo(size: number): void {
    let count = 0;
    for (let left = sizeOf(this.inMemory); left > size; count++) {
      const { start, end } = this.inMemory[count]!;
      left -= end - start;
    }
    if (count === 0) return;
    this.spilled.push(this.writeRun(this.file, mergeRuns(this.inMemory.slice(0, count))));
    const gone = this.inMemory.splice(0, count);
    for (const { start } of gone) free(start);
    this.holdOnly(this.held - sizeOf(gone));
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
    return { file, start, end: file.size };
  }

  private *merged(): Generator<Block> {
    const order = this.recordOrder();
    if (order && this.hasRecordsInMemory) this.spill();
    this.closeRun();
    // The latest runs are merged from memory, but whatever takes the sorted rows needs most of the budget.
    this.spillDownTo(this.workspace.budget / 4);
    const memory = Math.max(MIN_MERGE_MEMORY, this.workspace.budget);
    const atOnce = Math.max(2, Math.min(MAX_MERGED, Math.floor(memory / (2 * this.largest))));
    while (this.spilled.length > atOnce) {
      const { file, spilled } = this;
      this.file = new TempFile();
      this.spilled = [];
      try {
        while (spilled.length > 0)
          this.spilled.push(this.writeRun(this.file, mergeRuns(spilled.splice(0, atOnce), order)));
      } finally {
        file.dispose();
      }
    }
    yield* mergeRuns([...this.spilled, ...this.inMemory], order);
  }

  private recordOrder(): RecordOrder | undefined {
    const { custom, view } = this;
    if (!custom) return undefined;
    return (a, b) => custom.compare(custom.value(view.show(packedRowOf(a))), custom.value(view.show(packedRowOf(b))));
  }

  private forgetRecords(): void {
    for (const { start } of this.inMemory.splice(0)) free(start);
    this.loose.dispose();
    this.holdOnly(0);
  }

  private holdOnly(size: number): void {
    const spare = Math.max(0, this.taken - size);
    this.workspace.release(spare);
    this.taken -= spare;
    this.held = size;
    if (this.loose.count === 0) this.reservedEntries = 0;
  }
}
