import { Region, bytes, writeText } from "../../core/kernel/index.js";
import { refuseUnknownCells } from "../../core/table/unknown-cells.js";
import { watcher } from "../watcher.js";
import type { ByteSink } from "./byte-sink.js";

const FULL = 128 * 1024;

/** The first bytes of an output, whose spelling depends on what follows them. */
interface Opening {
  readonly length: number;
  /** The most bytes that `revised` adds. */
  readonly maxGrowth: number;
  /** What they must be, given all that waits in the buffer now. */
  revised(): Promise<Buffer>;
}

/** Output that waits in the heap for its sink. Kernel functions write at `next` and move it on. */
export class OutBuffer {
  next = 0;
  limit = 0;
  /** Whether anything has gone to the sink. */
  started = false;
  /** It is revised once, before the first bytes leave. */
  opening: Opening | undefined;
  /** The bytes that the revision added. */
  growth = 0;
  private readonly region = new Region();

  constructor(private readonly sink: Pick<ByteSink, "write">) {}

  get length(): number {
    return this.next - this.region.at;
  }

  get full(): boolean {
    return this.next - this.region.at >= FULL;
  }

  /** Makes sure that `size` bytes are free at `next`. */
  reserve(size: number): void {
    if (this.next + size <= this.limit) return;
    const { region, length } = this;
    region.reserve(Math.max(length + size, 16_384), length);
    this.next = region.at + length;
    this.limit = region.at + region.size;
  }

  text(text: string): void {
    this.reserve(text.length > 65_536 ? Buffer.byteLength(text) : 3 * text.length);
    this.next = writeText(text, this.next);
  }

  /** `data` must not be a view of the heap. */
  bytes(data: Uint8Array): void {
    this.reserve(data.length);
    bytes.set(data, this.next);
    this.next += data.length;
  }

  heapBytes(at: number, size: number): void {
    this.reserve(size);
    bytes.copyWithin(this.next, at, at + size);
    this.next += size;
  }

  /** A copy of what waits between two offsets. */
  copy(from: number, to: number): Buffer {
    const { at } = this.region;
    return Buffer.from(bytes.subarray(at + from, Math.min(this.next, at + to)));
  }

  private async revise(opening: Opening): Promise<void> {
    this.opening = undefined;
    const revised = await opening.revised();
    if (revised.equals(this.copy(0, opening.length))) return;
    const rest = this.copy(opening.length, Infinity);
    this.growth = revised.length - opening.length;
    this.next = this.region.at;
    this.bytes(revised);
    this.bytes(rest);
  }

  /** Adds a large block of bytes. Once output has started, they go to the sink without a copy. */
  async pass(data: Uint8Array): Promise<void> {
    if (!this.started && this.length + data.length < FULL) return this.bytes(data);
    if (this.opening) {
      this.bytes(data);
      return this.flush();
    }
    await this.flush();
    this.started = true;
    watcher?.tick(data.length);
    if (data.length > 0) await this.sink.write(data);
  }

  async flush(): Promise<void> {
    if (this.length === 0) return;
    if (this.opening) await this.revise(this.opening);
    watcher?.tick(this.length);
    const data = bytes.subarray(this.region.at, this.next);
    this.next = this.region.at;
    refuseUnknownCells(data);
    this.started = true;
    await this.sink.write(data);
  }

  dispose(): void {
    this.region.dispose();
    this.next = this.limit = 0;
  }
}
