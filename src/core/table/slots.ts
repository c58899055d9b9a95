import { SLOT_HEAD, allocate, bytes, free } from "../kernel/index.js";
import { Backing } from "./backing.js";
import { Row } from "./row.js";

/** The scanner may list this much more before it notices that a record is too wide. */
const OVERRUN = 80 * 4;
const TABLE_BYTES = 256 * 1024;

/** A table of row slots, with a `Row` for each that is used again for every batch. */
export class Slots {
  readonly backing: Backing;
  readonly rows: Row[] = [];
  readonly capacity: number;
  readonly stride: number;
  private table: number;
  private list = 0;

  /** `stored` is the number of cells in a slot, of which the rows show the first `width`. */
  constructor(
    file: string | undefined,
    readonly width: number,
    capacity?: number,
    stored: number = width,
  ) {
    this.backing = new Backing(file);
    this.stride = SLOT_HEAD + 8 * stored;
    this.capacity = capacity ?? Math.max(1, Math.floor(TABLE_BYTES / this.stride));
    this.table = allocate(this.capacity * this.stride);
  }

  address(index: number): number {
    return this.table + index * this.stride;
  }

  /** The row in a slot. This also makes the rows before it. */
  row(index: number): Row {
    if (index >= this.rows.length) this.makeRows(index + 1);
    return this.rows[index]!;
  }

  /** Room for the scanner to list the cell borders of all slots. */
  borderList(): number {
    return (this.list ||= allocate((this.capacity * this.stride) / 2 + OVERRUN));
  }

  /** Makes every cell null. */
  clear(): void {
    bytes.fill(0, this.table, this.address(this.capacity));
  }

  dispose(): void {
    this.backing.dispose();
    free(this.table);
    free(this.list);
    this.table = this.list = 0;
  }

  private makeRows(count: number): void {
    const { rows, backing, width, stride } = this;
    for (let at = this.address(rows.length) + SLOT_HEAD; rows.length < count; at += stride)
      rows.push(new Row(backing, at, width));
  }
}
