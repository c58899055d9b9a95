import type { OutBuffer } from "../output/out-buffer.js";
import type { Original } from "./original.js";

const CHUNK = 128 * 1024;

/** The new file, put together from ranges of the old one and new text. It knows whether it differs from the old. */
export class PatchedCopy {
  /** Old bytes that are still to be copied. */
  private from = 0;
  private to = 0;
  private diverged = false;
  private lineIsOpen = false;

  constructor(
    private readonly original: Original,
    private readonly buffer: OutBuffer,
    private readonly lineEnd: string,
  ) {}

  get changed(): boolean {
    return this.diverged || this.to !== this.original.size;
  }

  /** Copies whole lines from the old file. */
  keep(offset: number, end: number): void {
    if (offset === end) return;
    this.closeLine();
    if (offset !== this.to) {
      this.flush();
      this.diverged = true;
      this.from = offset;
    }
    this.to = end;
    if (end === this.original.size)
      this.lineIsOpen = !/[\r\n]/.test(this.original.slice(end - 1, end).toString("latin1"));
    if (this.to - this.from >= CHUNK) this.flush();
  }

  /** Puts `text` in the place of those old lines. If it is the same, the file does not count as changed. */
  replace(offset: number, old: string, text: string): void {
    if (text === old) this.keep(offset, offset + Buffer.byteLength(old));
    else this.add(text);
  }

  add(text: string): void {
    this.closeLine();
    this.flush();
    this.diverged = true;
    this.buffer.text(text);
    this.lineIsOpen = !/[\r\n]$/.test(text);
  }

  finish(): void {
    this.flush();
    this.buffer.text(this.original.endMark);
  }

  private flush(): void {
    const { original, from, to } = this;
    if (from === to) return;
    const isLoaded = from >= original.windowOffset && to <= original.windowOffset + original.window.length;
    const at = from - original.windowOffset;
    this.buffer.bytes(isLoaded ? original.window.subarray(at, at + to - from) : original.slice(from, to));
    this.from = to;
  }

  /** The file's last record may lack a line end. It gets one only if something follows it. */
  private closeLine(): void {
    if (!this.lineIsOpen) return;
    this.lineIsOpen = false;
    this.add(this.lineEnd);
  }
}
