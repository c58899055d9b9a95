// Reads rows in the packed form that `kernel/assembly/rows.ts` describes.
import { intAt, kernel } from "../kernel/index.js";
import { Slots, type Row } from "../table/index.js";

/** Where a packed row has its line, as a double. Its size comes first. */
export const PACKED_LINE = 8;

/** The most that a row takes when packed. */
export function packedSize(row: Row): number {
  return kernel.rowBytes(row.at, row.width) + 5 * row.width + 32;
}

/** Gives access to packed rows of any width, one at a time. */
export class PackedRowView {
  file: string | undefined;
  private readonly slotsByWidth = new Map<number, Slots>();
  private row: Row | undefined;

  /** The row lasts until the next call, and while the packed bytes stay where they are. */
  show(packed: number): Row {
    const width = intAt(packed + 4);
    const row = this.row?.width === width ? this.row : this.rowOfWidth(width);
    row.backing.edits.reset();
    row.backing.file = this.file;
    kernel.unpackRow(packed, row.at);
    return row;
  }

  dispose(): void {
    for (const slots of this.slotsByWidth.values()) slots.dispose();
    this.slotsByWidth.clear();
    this.row = undefined;
  }

  private rowOfWidth(width: number): Row {
    let slots = this.slotsByWidth.get(width);
    if (!slots) this.slotsByWidth.set(width, (slots = new Slots(this.file, width, 1)));
    return (this.row = slots.row(0));
  }
}
