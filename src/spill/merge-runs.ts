import { intAt } from "../kernel/index.js";
import { FileWindow } from "./byte-log.js";
import type { TempFile } from "./temp-file.js";

/** Sorted records in a temporary file. A record is its key's length (4 bytes), the key and a packed row. */
export interface Run {
  readonly start: number;
  readonly end: number;
}

/** Orders two records, given their addresses. */
export type RecordOrder = (a: number, b: number) => number;

export const MERGE_WINDOW = 64 * 1024;

export function packedRowOf(record: number): number {
  return record + 4 + intAt(record);
}

export function recordSize(record: number): number {
  const packed = packedRowOf(record);
  return packed - record + intAt(packed);
}

class Cursor {
  record = 0;
  private position: number;
  readonly window: FileWindow;

  constructor(
    file: TempFile,
    private readonly run: Run,
    readonly rank: number,
  ) {
    this.position = run.start;
    this.window = new FileWindow(file, MERGE_WINDOW);
  }

  advance(): boolean {
    const { position, window } = this;
    if (position >= this.run.end) return false;
    const keyEnd = 4 + intAt(window.load(position, 4));
    const size = keyEnd + intAt(window.load(position, keyEnd + 4) + keyEnd);
    this.record = window.load(position, size);
    this.position += size;
    return true;
  }
}

/** The addresses of all records in order, each good until the next. Ties go to the earlier run. */
export function* mergeRuns(file: TempFile, runs: readonly Run[], order: RecordOrder): Generator<number> {
  const cursors = runs.map((run, rank) => new Cursor(file, run, rank));
  const compare = (a: Cursor, b: Cursor): number => order(a.record, b.record) || a.rank - b.rank;
  try {
    // A sorted list is a valid heap to start from.
    const heap = cursors.filter((cursor) => cursor.advance()).sort(compare);
    while (heap.length > 0) {
      let moving = heap[0]!;
      yield moving.record;
      if (!moving.advance()) {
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
  } finally {
    for (const cursor of cursors) cursor.window.dispose();
  }
}
