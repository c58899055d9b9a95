import { Region, allocate, free, kernel } from "../kernel/index.js";
import type { Row } from "../table/index.js";
import type { KeyBytes } from "./key-bytes.js";
import type { Run } from "./merge-runs.js";
import { ENTRY } from "./records.js";

const RADIX_COUNTS = 48 * 1024;

/** Records in the order in which they came, in chunks of the heap. */
export class UnsortedRecords {
  count = 0;
  private readonly chunks: { start: number; end: number }[] = [];
  private next = 0;
  private limit = 0;
  /** The bytes of the records in all chunks but the last. */
  private closedSize = 0;
  private readonly entries = new Region();

  get size(): number {
    return this.closedSize + (this.next - (this.chunks.at(-1)?.start ?? 0));
  }

  /** False if it takes another chunk. */
  add(row: Row, key: KeyBytes): boolean {
    const end = kernel.packRow(row.at, row.width, this.next + 4 + key.length, this.limit);
    if (end === 0) return false;
    kernel.storeKey(this.next, key.at, key.length);
    this.next = end;
    this.count++;
    return true;
  }

  addChunk(size: number): void {
    this.closeChunk();
    this.closedSize = this.size;
    this.next = allocate(size);
    this.limit = this.next + size;
    this.chunks.push({ start: this.next, end: this.next });
  }

  /** Returns the address of an entry for each record. */
  list(): number {
    this.closeChunk();
    this.entries.reserve(2 * this.count * ENTRY + RADIX_COUNTS);
    let entry = this.entries.at;
    for (const { start, end } of this.chunks) entry = kernel.listRecords(start, end, entry);
    return this.entries.at;
  }

  /** The same, in the order of their keys. */
  listByKey(): number {
    const { count } = this;
    const entries = this.list();
    kernel.sortRecords(entries, count, entries + count * ENTRY, entries + 2 * count * ENTRY);
    return entries;
  }

  /** Moves the records, in the order of their keys, to a piece of the heap that the caller must free. */
  toRun(): Run {
    const { size } = this;
    const entries = this.listByKey();
    const start = allocate(size);
    kernel.gatherRecords(entries, this.count, start, start + size);
    this.dispose();
    return { start, end: start + size };
  }

  dispose(): void {
    for (const { start } of this.chunks.splice(0)) free(start);
    this.entries.dispose();
    this.next = this.limit = this.count = this.closedSize = 0;
  }

  private closeChunk(): void {
    const last = this.chunks.at(-1);
    if (last) last.end = this.next;
  }
}
