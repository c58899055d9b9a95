import { Region, allocate, bytes, copyShort, free, intAt, ints, kernel } from "../kernel/index.js";
import type { Row, Workspace } from "../table/index.js";
import type { KeyBytes } from "./key-bytes.js";
import { mergeRuns, packedRowOf, recordSize, type RecordOrder, type Run } from "./merge-runs.js";
import { PackedRowView, packedSize } from "./packed-rows.js";
import { TempFile } from "./temp-file.js";

const CHUNK = 256 * 1024;
const ENTRY = 16;
const RADIX_COUNTS = 48 * 1024;
/** With a window each, this many runs merge in 16 MiB. More take another pass. */
const MAX_MERGED = 256;
const TOUCHED = 64;

/** An order that only the user's code knows. `value` is called once for a row in memory, and often in a merge. */
export interface CustomOrder<Value> {
  value(row: Row): Value;
  compare(a: Value, b: Value): number;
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

  [Symbol.iterator](): Iterator<Row> {
    if (this.runs.length > 0) return this.merged();
    const { view, count } = this;
    const entries = this.sortInMemory();
    let index = 0;
    return {
      next(): IteratorResult<Row> {
        const done = index >= count;
        if (!done && index % TOUCHED === 0)
          kernel.touchRecords(entries + index * ENTRY, Math.min(TOUCHED, count - index));
        const value = done ? undefined : view.show(packedRowOf(ints[(entries >> 2) + 4 * index++ + 2]!));
        return { done, value } as IteratorResult<Row>;
      },
    };
  }

  /** Gives the memory back early. */
  dispose(): void {
    this.forgetRecords();
    for (const resource of [this.file, this.staging, this.view]) resource.dispose();
    this.runs = [];
  }

  /** Sorting needs two entries for each record, and a custom order the decoded row, so those count too. */
  private reserveEntries(row: Row): void {
    this.view.file ??= row.file;
    this.take(256 * (this.custom ? 400 + 64 * row.width + 2 * packedSize(row) : 2 * ENTRY));
    this.reservedEntries = this.count + 256;
  }

  private addChunk(needed: number): void {
    const size = Math.max(needed, Math.min(CHUNK, this.workspace.budget / 4) | 0);
    this.take(size);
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
  private take(size: number): void {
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
    const addressOf = (index: number): number => (entries >> 2) + 4 * index + 2;
    Array.from({ length: count }, (_, index) => ints[addressOf(index)]!)
      .map((record) => ({ record, value: custom.value(this.view.show(packedRowOf(record))) }))
      .sort((a, b) => custom.compare(a.value, b.value))
      .forEach(({ record }, index) => (ints[addressOf(index)] = record));
    return entries;
  }

  private spill(): void {
    const { count } = this;
    const entries = this.sortInMemory();
    function* records(): Generator<number> {
      for (let index = 0; index < count; index++) {
        if (index % TOUCHED === 0) kernel.touchRecords(entries + index * ENTRY, Math.min(TOUCHED, count - index));
        yield ints[(entries >> 2) + 4 * index + 2]!;
      }
    }
    this.runs.push(this.writeRun(this.file, records()));
    this.forgetRecords();
  }

  private writeRun(file: TempFile, records: Iterable<number>): Run {
    const { staging } = this;
    const start = file.size;
    let used = 0;
    for (const record of records) {
      const size = recordSize(record);
      if (used + size > staging.size) {
        file.append(bytes.subarray(staging.at, staging.at + used));
        staging.reserve(Math.max(size, CHUNK));
        used = 0;
      }
      copyShort(staging.at + used, record, size);
      used += size;
    }
    file.append(bytes.subarray(staging.at, staging.at + used));
    return { start, end: file.size };
  }

  private *merged(): Generator<Row> {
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
    for (const record of mergeRuns(this.file, this.runs, order)) yield this.view.show(packedRowOf(record));
  }

  private recordOrder(): RecordOrder {
    const { custom, view } = this;
    if (!custom) return (a, b) => kernel.compareBytes(a + 4, intAt(a), b + 4, intAt(b));
    return (a, b) => custom.compare(custom.value(view.show(packedRowOf(a))), custom.value(view.show(packedRowOf(b))));
  }

  private forgetRecords(): void {
    for (const { start } of this.chunks.splice(0)) free(start);
    this.entries.dispose();
    this.workspace.release(this.taken);
    this.next = this.limit = this.count = this.reservedEntries = this.held = this.taken = 0;
  }
}
