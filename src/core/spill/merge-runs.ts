// Merges the sorted runs of an external sort.
import { Region, bytes, intAt, ints, kernel } from "../kernel/index.js";
import { FileWindow } from "./byte-log.js";
import { ENTRY, recordSize, setRecordAt, type Block } from "./records.js";
import type { TempFile } from "./temp-file.js";

/** Sorted records in a temporary file, or else in the heap. */
export interface Run {
  readonly file?: TempFile;
  readonly start: number;
  readonly end: number;
}

/** Orders two records, given their addresses. */
export type RecordOrder = (a: number, b: number) => number;

/** The windows of the runs on disk share this much, since few large reads are faster than many small ones. */
const WINDOWS = 32 * 2 ** 20;
const MAX_WINDOW = 2 ** 20;
const BLOCK_ENTRIES = 1024;
// As in `kernel/assembly/merge.ts`.
const HEAD = 32;

class Cursor {
  /** The address of a whole record, its size, and where the run's bytes in memory end. */
  record = 0;
  size = 0;
  end = 0;
  private position: number;
  readonly window: FileWindow | undefined;

  constructor(
    private readonly run: Run,
    readonly rank: number,
    windowSize: number,
  ) {
    this.position = run.start;
    this.window = run.file && new FileWindow(run.file, windowSize);
  }

  /** Moves on by that many bytes, and says whether there is a record. */
  advance(distance: number): boolean {
    const { window, run } = this;
    const position = (this.position += distance);
    if (position >= run.end) return false;
    if (!window) {
      this.record = position;
      this.size = recordSize(position);
      this.end = run.end;
      return true;
    }
    const keyEnd = 4 + intAt(window.load(position, 4));
    this.size = keyEnd + intAt(window.load(position, keyEnd + 4) + keyEnd);
    this.record = window.load(position, this.size);
    this.end = this.record + (Math.min(window.end, run.end) - position);
    return true;
  }
}

function byKey(a: number, b: number): number {
  return kernel.compareBytes(a + 4, intAt(a), b + 4, intAt(b));
}

/** The kernel manages the merge heap, and returns whenever a run's window is used up. */
function* mergeByKey(sorted: readonly Cursor[], heads: number, entries: number): Generator<Block> {
  const first = heads >> 2;
  sorted.forEach(({ record, end, rank }, index) => {
    ints.set([record, end, rank, index], (heads + HEAD * index) >> 2);
    kernel.loadHead(heads + HEAD * index);
  });
  // A run's head records the kernel's position in it, so a cursor is moved only when it is first.
  for (let left = sorted.length; left > 0;) {
    yield { entries, count: kernel.mergeRecords(heads, left, entries, BLOCK_ENTRIES) };
    const cursor = sorted[ints[first + 3]! & 0xffff]!;
    if (cursor.advance(ints[first]! - cursor.record)) {
      ints[first] = cursor.record;
      ints[first + 1] = cursor.end;
    } else {
      left--;
      bytes.copyWithin(heads, heads + HEAD * left, heads + HEAD * (left + 1));
    }
  }
}

function* mergeByCode(heap: Cursor[], compare: (a: Cursor, b: Cursor) => number, entries: number): Generator<Block> {
  while (heap.length > 0) {
    let moving = heap[0]!;
    setRecordAt(entries, 0, moving.record);
    yield { entries, count: 1 };
    if (!moving.advance(moving.size)) {
      moving = heap.pop()!;
      if (heap.length === 0) return;
    }
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
      if (compare(moving, heap[child]!) < 0) break;
      heap[hole] = heap[child]!;
      hole = child;
    }
    heap[hole] = moving;
  }
}

/** All records, by their keys unless an order is given. Ties go to the earlier run. */
export function* mergeRuns(runs: readonly Run[], order?: RecordOrder): Generator<Block> {
  const windowSize = Math.min(MAX_WINDOW, Math.floor(WINDOWS / runs.filter(({ file }) => file).length));
  const cursors = runs.map((run, rank) => new Cursor(run, rank, windowSize));
  const compare = (a: Cursor, b: Cursor): number => (order ?? byKey)(a.record, b.record) || a.rank - b.rank;
  const scratch = new Region();
  try {
    scratch.reserve(BLOCK_ENTRIES * ENTRY + (runs.length + 1) * HEAD);
    // A sorted list is a valid heap to start from.
    const sorted = cursors.filter((cursor) => cursor.advance(0)).sort(compare);
    const entries = scratch.at;
    yield* order ? mergeByCode(sorted, compare, entries) : mergeByKey(sorted, entries + BLOCK_ENTRIES * ENTRY, entries);
  } finally {
    scratch.dispose();
    for (const cursor of cursors) cursor.window?.dispose();
  }
}
