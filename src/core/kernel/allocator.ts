// Allocates blocks of the heap. They are few and large, so a first-fit list is fast enough.
import { MAX_HEAP, bytes, growHeap } from "./heap.js";

/** Vector loops run past the end of their data, and sorted records are touched up to 128 bytes in. */
const SLACK = 192;
const ALIGNMENT = 64;
/** Lower addresses are reserved for the kernel's results, and address 0 marks a null cell. */
const FIRST_ADDRESS = 1024;

export class HeapFullError extends Error {}

const sizes = new Map<number, number>();
/** In address order. The last gap reaches to the end of the largest possible heap. */
const gaps = [{ start: FIRST_ADDRESS, end: MAX_HEAP }];

export function allocate(size: number): number {
  const padded = Math.ceil((size + SLACK) / ALIGNMENT) * ALIGNMENT;
  const index = gaps.findIndex((gap) => gap.end - gap.start >= padded);
  const gap = gaps[index];
  if (!gap) throw new HeapFullError("the rows in memory pass 2 GiB");
  const at = gap.start | 0;
  growHeap(at + padded);
  gap.start += padded;
  if (gap.start === gap.end) gaps.splice(index, 1);
  sizes.set(at, padded);
  return at;
}

/** Does nothing for 0, which stands for "not allocated yet". */
export function free(at: number): void {
  const size = sizes.get(at);
  if (size === undefined) return;
  sizes.delete(at);
  let index = gaps.findIndex((gap) => gap.start > at);
  if (index < 0) index = gaps.length;
  const freed = { start: at, end: at + size };
  if (gaps[index]?.start === freed.end) freed.end = gaps.splice(index, 1)[0]!.end;
  const before = gaps[index - 1];
  if (before?.end === at) before.end = freed.end;
  else gaps.splice(index, 0, freed);
}

/** How many pieces are in use. A run that has ended leaves this as it found it. */
export function allocationCount(): number {
  return sizes.size;
}

/** A piece of the heap that can be made larger. It moves when it grows. */
export class Region {
  at = 0;
  size = 0;

  /** Makes room for `size` bytes, keeping the first `keep`. */
  reserve(size: number, keep = 0): void {
    if (size <= this.size && this.at !== 0) return;
    const grown = Math.max(size, Math.min(this.size * 2, size + 2 ** 26));
    const at = allocate(grown);
    bytes.copyWithin(at, this.at, this.at + keep);
    free(this.at);
    this.at = at;
    this.size = grown;
  }

  dispose(): void {
    free(this.at);
    this.at = this.size = 0;
  }
}

/** Memory that is taken piece by piece and given back all at once. Nothing in it moves. */
export class Arena {
  /** The free part of the newest chunk. Callers that write there move `next` on. */
  next = 0;
  limit = 0;
  size = 0;
  private chunks: number[] = [];

  constructor(private readonly chunkSize: number) {}

  /** Makes sure that `size` bytes are free at `next`. */
  reserve(size: number): void {
    if (this.next + size >= this.limit) this.addChunk(Math.max(size + 1, this.chunkSize));
  }

  private addChunk(size: number): void {
    this.next = allocate(size);
    this.limit = this.next + size;
    this.size += size;
    this.chunks.push(this.next);
  }

  /** Forgets the contents, and keeps a single ordinary chunk for the next use. */
  reset(): void {
    if (this.size === this.chunkSize) this.next = this.limit - this.size;
    else if (this.size > 0) this.dispose();
  }

  dispose(): void {
    for (const chunk of this.chunks) free(chunk);
    this.chunks = [];
    this.next = this.limit = this.size = 0;
  }
}
