// Decodes cells into strings that a program may keep.
import { bytes, kernel } from "../../core/kernel/index.js";

/** A string that is cut from another keeps all of that alive, so only this many bytes are decoded at once. */
const WINDOW = 2048;
/** The kernel reads whole vectors, and must not pass the heap's end. */
const MARGIN = 64;

export class CellText {
  private from = 0;
  private to = 0;
  private window = "";
  private isAscii = false;

  /** To be called when the heap may have changed. */
  forget(): void {
    this.from = this.to = 0;
  }

  between(start: number, end: number): string {
    if (start >= this.from && end <= this.to && this.isAscii)
      return this.window.slice(start - this.from, end - this.from);
    return start === end ? "" : this.decode(start, end);
  }

  private decode(start: number, end: number): string {
    if (!kernel.isAscii(start, end)) return bytes.utf8Slice(start, end);
    if (start < this.from || end > this.to) {
      this.from = start;
      this.to = Math.max(end, Math.min(start + WINDOW, bytes.length - MARGIN));
      this.window = bytes.latin1Slice(start, this.to);
      this.isAscii = kernel.isAscii(start, this.to) !== 0;
    }
    return this.window.slice(start - this.from, end - this.from);
  }
}
