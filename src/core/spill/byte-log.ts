// Append-only storage that spills to a temporary file, and a buffered reader for that file.
import { Region, allocate, bytes, free } from "../kernel/index.js";
import type { Workspace } from "../table/index.js";
import { TempFile } from "./temp-file.js";

const CHUNK = 256 * 1024;
/** A reference below this is an address in the heap; one above, a position in the file. */
export const ON_DISK = 2 ** 31;
const RANDOM_READ = 1024;

/** Reads a file through a piece of the heap. */
export class FileWindow {
  private readonly region = new Region();
  private position = 0;
  private length = 0;

  constructor(
    private readonly file: TempFile,
    private readonly readAhead: number,
  ) {}

  /** The position in the file up to which it is in memory. */
  get end(): number {
    return this.position + this.length;
  }

  /** The address of that part of the file, good until the next call. */
  load(position: number, length: number): number {
    const windowEnd = this.end;
    if (position < this.position || position + length > windowEnd) {
      const isSequential = position >= this.position && position <= windowEnd;
      const wanted = Math.max(length, isSequential ? Math.min(this.readAhead, 2 * this.length) : 0, RANDOM_READ);
      this.region.reserve(wanted);
      this.length = this.file.read(bytes, this.region.at, wanted, position);
      this.position = position;
    }
    return this.region.at + (position - this.position);
  }

  dispose(): void {
    this.region.dispose();
    this.length = 0;
  }
}

/** Bytes that are only added to: in memory while the budget lasts, and from then on in a temporary file. */
export class ByteLog {
  /** Where to write next, and how far. */
  next = 0;
  limit = 0;
  /** The references at which stretches of entries start and end, in the order written. */
  private readonly stretches: { start: number; end: number }[] = [];
  private readonly chunks: { start: number; size: number }[] = [];
  private chunkStart = 0;
  private taken = 0;
  private spilled = false;
  private readonly pending = new Region();
  private readonly file = new TempFile();
  private readonly window = new FileWindow(this.file, CHUNK);

  constructor(private readonly workspace: Workspace) {}

  /** Makes sure that `size` bytes are free at `next`. */
  reserve(size: number): void {
    if (this.next + size <= this.limit) return;
    const chunkSize = Math.max(size, Math.min(CHUNK, 4096 + this.taken));
    if (this.spilled) {
      this.file.append(bytes.subarray(this.chunkStart, this.next));
    } else {
      this.stretches.push({ start: this.chunkStart, end: this.next });
      this.spilled = !this.workspace.take(chunkSize);
    }
    if (this.spilled) {
      // The write buffer is no larger than the whole budget, so that a small --memory really sends entries to the file.
      const bufferSize = Math.max(size, Math.min(CHUNK, this.workspace.budget));
      this.pending.reserve(bufferSize);
      this.chunkStart = this.pending.at;
      this.limit = this.chunkStart + bufferSize;
    } else {
      this.taken += chunkSize;
      this.chunkStart = allocate(chunkSize);
      this.chunks.push({ start: this.chunkStart, size: chunkSize });
      this.limit = this.chunkStart + chunkSize;
    }
    this.next = this.chunkStart;
  }

  /** Ends the entry that was written from `next` to `end`, and returns its reference, which is never 0. */
  commit(end: number): number {
    const reference = this.nextReference;
    this.next = end;
    return reference;
  }

  /** The address of the first `length` bytes of an entry, good until the next call. */
  load(reference: number, length: number): number {
    if (reference < ON_DISK) return reference | 0;
    const position = reference - ON_DISK;
    return position < this.file.size
      ? this.window.load(position, length)
      : this.chunkStart + (position - this.file.size);
  }

  /** How many bytes from `reference` on are worth loading at once, in a stretch that ends at `end`. */
  runLength(reference: number, end: number): number {
    const fileEnd = ON_DISK + this.file.size;
    return Math.min(CHUNK, (reference < fileEnd ? Math.min(end, fileEnd) : end) - reference);
  }

  /** Within a stretch, an entry's reference plus its size is the reference of the next. */
  allSegments(): { start: number; end: number }[] {
    return [...this.stretches, { start: this.spilled ? ON_DISK : this.chunkStart, end: this.nextReference }];
  }

  /** Gives the same stretches, but frees each when the next is asked for, and leaves the log empty. */
  *drain(): Generator<{ start: number; end: number }> {
    for (const stretch of this.allSegments()) {
      yield stretch;
      if (stretch.start !== this.chunks[0]?.start) continue;
      const { start, size } = this.chunks.shift()!;
      free(start);
      this.workspace.release(size);
      this.taken -= size;
    }
    this.dispose();
  }

  /** Leaves the log empty and ready for use. */
  dispose(): void {
    for (const { start } of this.chunks.splice(0)) free(start);
    for (const resource of [this.pending, this.window, this.file]) resource.dispose();
    this.workspace.release(this.taken);
    this.stretches.length = this.taken = this.next = this.limit = this.chunkStart = 0;
    this.spilled = false;
  }

  private get nextReference(): number {
    return this.spilled ? ON_DISK + this.file.size + (this.next - this.chunkStart) : this.next;
  }
}
