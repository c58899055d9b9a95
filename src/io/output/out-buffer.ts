import { Region, bytes, writeText } from "../../core/kernel/index.js";
import { refuseUnknownCells } from "../../core/table/unknown-cells.js";
import { watcher } from "../watcher.js";
import type { ByteSink } from "./byte-sink.js";

const FULL = 128 * 1024;

/** Output that waits in the heap for its sink. Kernel functions write at `next` and move it on. */
export class OutBuffer {
  next = 0;
  limit = 0;
  /** Whether anything has gone to the sink. */
  started = false;
  /** Runs once, before the first bytes leave, and may still change them. */
  beforeStart: (() => Promise<void>) | undefined;
  /** The most ASCII characters that `beforeStart` is likely to add. */
  expectedGrowth = 0;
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

  /** A copy of what waits between two offsets. */
  copy(from: number, to: number): Buffer {
    const { at } = this.region;
    return Buffer.from(bytes.subarray(at + from, Math.min(this.next, at + to)));
  }

  /** Puts `data` in the place of what waits between two offsets. */
  replace(from: number, to: number, data: Uint8Array): void {
    const rest = this.copy(to, Infinity);
    this.next = this.region.at + from;
    this.bytes(data);
    this.bytes(rest);
  }

  /** Adds a large block of bytes. Once output has started, they go to the sink without a copy. */
  async pass(data: Uint8Array): Promise<void> {
    if (!this.started && this.length + data.length < FULL) return this.bytes(data);
    if (this.beforeStart) {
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
    const { beforeStart } = this;
    this.beforeStart = undefined;
    if (beforeStart) await beforeStart();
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
