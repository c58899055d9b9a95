import { JsonForm, Region, ints, kernel, writeText } from "../../../core/kernel/index.js";
import type { Row } from "../../../core/table/index.js";
import type { OutBuffer } from "../../output/out-buffer.js";

/** Text that is the same in every row, or the place of a cell with its `JsonForm`. */
export type Piece = string | { readonly index: number; readonly form: number };

const PART_BYTES = 16;

/** What a row looks like in JSON, laid out in the heap for the kernel to fill in. */
export class RowTemplate {
  private readonly region = new Region();
  private size = 0;

  /** With `keepsEmpty`, an empty cell that is not null is a string. */
  constructor(private readonly keepsEmpty = false) {}

  set(pieces: readonly Piece[]): void {
    const partsSize = PART_BYTES * (pieces.length + 1);
    this.size = pieces.reduce((sum, piece) => sum + (typeof piece === "string" ? 3 * piece.length : 0), partsSize);
    this.region.reserve(this.size);
    let part = this.region.at;
    let start = part + partsSize;
    let end = start;
    for (const piece of [...pieces, { index: 0, form: JsonForm.end }]) {
      if (typeof piece === "string") {
        end = writeText(piece, end);
      } else {
        ints.set([start, end - start, piece.form, piece.index], part >> 2);
        part += PART_BYTES;
        start = end;
      }
    }
  }

  write(row: Row, buffer: OutBuffer): void {
    const end = kernel.writeJsonRow(row.at, this.region.at, buffer.next, buffer.limit, Number(this.keepsEmpty));
    if (end !== 0) {
      buffer.next = end;
    } else {
      buffer.reserve(6 * kernel.rowBytes(row.at, row.width) + this.size);
      this.write(row, buffer);
    }
  }

  dispose(): void {
    this.region.dispose();
  }
}
