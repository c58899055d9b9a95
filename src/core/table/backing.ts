import { Arena, bytes, kernel } from "../kernel/index.js";

const WINDOW_BITS = 15;

/** What the rows of one batch share: their file's name, the memory for edited cells, and decoded text. */
export class Backing {
  readonly edits = new Arena(16_384);
  private from = 0;
  private to = 0;
  private windows: (string | undefined)[] = [];

  constructor(public file: string | undefined) {}

  /** Starts a new batch, whose values mostly lie in `from`..`to`. */
  reset(from = 0, to = 0): void {
    this.edits.reset();
    this.cover(from, to);
  }

  cover(from: number, to: number): void {
    this.from = from;
    this.to = to;
    if (this.windows.length > 0) this.windows = [];
  }

  /** Decoding costs 130 ns a call, slicing a string 14 ns. So ASCII cells are cut from 32 KiB decoded at once. */
  decode(start: number, end: number): string {
    if (start === end) return "";
    const { from } = this;
    const index = (start - from) >> WINDOW_BITS;
    if (start < from || end > this.to || (end - 1 - from) >> WINDOW_BITS !== index || !kernel.isAscii(start, end)) {
      return bytes.utf8Slice(start, end);
    }
    const base = from + (index << WINDOW_BITS);
    const text = (this.windows[index] ??= bytes.latin1Slice(base, Math.min(this.to, base + (1 << WINDOW_BITS))));
    return text.slice(start - base, end - base);
  }

  dispose(): void {
    this.edits.dispose();
  }
}
