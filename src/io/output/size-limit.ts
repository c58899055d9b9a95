// Measures an output file as it is written, so that `split --size` can keep it within a limit.
import { usageError } from "../../core/diagnostics/index.js";
import { bytes } from "../../core/kernel/index.js";
import { UTF8, encodeOrThrow } from "../encodings.js";
import type { TextEncoding } from "./open-sink.js";
import type { OutBuffer } from "./out-buffer.js";

/** Other writers may hold rows back or add an ending, so the size of their file is known too late. */
export function checkMeasurable(format: string, isTyped: boolean): void {
  if (isTyped) throw usageError("--typed files cannot be cut by size", "cut by --lines, or run convert --typed first");
  if (format !== "csv" && format !== "tsv")
    throw usageError(`${format} files cannot be cut by size`, "write CSV or TSV, or cut by --lines");
}

/** Keeps a file within a size by taking back the row that passes it. Only the writer knows how long a row comes out. */
export class SizeLimit {
  private size: number;
  private hasRow = false;
  /** The bytes that an ASCII character takes. */
  private readonly unit: number;

  /** The buffer holds all that precedes the first row. */
  constructor(
    private readonly buffer: OutBuffer,
    private readonly encoding: TextEncoding,
    private readonly maxSize: number,
  ) {
    this.size = (encoding.bom ? encoding.codec.bom.length : 0) + this.sizeFrom(0);
    this.unit = encodeOrThrow(encoding.codec, " ").length;
  }

  /**
   * Decides on the row that was just written, at offset `start` of the buffer. The first row always stays. Room is left
   * for the marks that the header may yet get.
   */
  keeps(start: number, growth = this.buffer.opening?.maxGrowth ?? this.buffer.growth): boolean {
    const size = this.size + this.sizeFrom(start);
    if (size + growth * this.unit > this.maxSize && this.hasRow) {
      this.buffer.next -= this.buffer.length - start;
      return false;
    }
    this.size = size;
    return (this.hasRow = true);
  }

  /** The same, but leaves room only for the marks that the header needs with this row, which takes longer. */
  async keepsTightly(start: number): Promise<boolean> {
    const { opening } = this.buffer;
    if (!opening || this.size + this.sizeFrom(start) > this.maxSize) return this.keeps(start);
    return this.keeps(start, (await opening.revised()).length - opening.length);
  }

  private sizeFrom(start: number): number {
    const { buffer, encoding } = this;
    const length = buffer.length - start;
    if (encoding.codec === UTF8) return length;
    return encodeOrThrow(encoding.codec, bytes.toString("utf8", buffer.next - length, buffer.next)).length;
  }
}
