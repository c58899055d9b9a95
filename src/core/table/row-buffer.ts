import { CsvuError } from "../diagnostics/index.js";
import { Arena, SLOT_HEAD, kernel } from "../kernel/index.js";
import { Backing } from "./backing.js";
import { Batch } from "./batch.js";
import { Row, type Cell } from "./row.js";

const CHUNK = 512 * 1024;
const FULL_BYTES = 256 * 1024;

/** Copies of rows in memory, which stay until `clear`. This is how a batch is made from anything but delimited text. */
export class RowBuffer {
  length = 0;
  /** The size of the rows that were added. */
  bytes = 0;
  private readonly backing: Backing;
  private readonly slots = new Arena(65_536);
  private readonly values = new Arena(CHUNK);
  private readonly rows: Row[] = [];

  constructor(
    readonly width: number,
    file?: string,
  ) {
    this.backing = new Backing(file);
  }

  /** Whether there is enough for a batch. More can be added all the same. */
  get full(): boolean {
    return this.bytes >= FULL_BYTES;
  }

  /** Returns the copy. */
  add(row: Row): Row {
    if (row.width !== this.width) throw wrongWidth(row.width, this.width);
    const copy = this.nextRow();
    const { values } = this;
    let end = kernel.copyRow(row.at, row.width, copy.at, values.next, values.limit - 1);
    if (end === 0) {
      values.reserve(kernel.rowBytes(row.at, row.width) + 1);
      end = kernel.copyRow(row.at, row.width, copy.at, values.next, values.limit - 1);
    }
    this.bytes += end - values.next;
    values.next = end;
    return copy;
  }

  /** Cells that are not given are null. */
  addCells(cells: readonly Cell[], line = 0): Row {
    if (cells.length > this.width) throw wrongWidth(cells.length, this.width);
    const row = this.nextRow();
    row.setPlace(line, NaN);
    for (let index = 0; index < this.width; index++) {
      const cell = cells[index] ?? null;
      row.set(index, cell);
      this.bytes += cell?.length ?? 0;
    }
    return row;
  }

  batch(): Batch {
    const { values } = this;
    if (values.size === CHUNK) this.backing.cover(values.limit - CHUNK, values.next);
    return new Batch(this.rows, this.length);
  }

  clear(): void {
    this.length = this.bytes = 0;
    this.values.reset();
    this.backing.reset();
  }

  dispose(): void {
    this.slots.dispose();
    this.values.dispose();
    this.backing.dispose();
  }

  private nextRow(): Row {
    const size = SLOT_HEAD + 8 * this.width;
    if (this.length === this.rows.length) {
      this.slots.reserve(size);
      this.rows.push(new Row(this.backing, this.slots.next + SLOT_HEAD, this.width));
      this.slots.next += size;
    }
    this.values.reserve(0);
    this.bytes += size;
    return this.rows[this.length++]!;
  }
}

export function wrongWidth(cells: number, fields: number): CsvuError {
  return new CsvuError(`a row has ${cells} cells for ${fields} fields`, { hint: "give one cell for each field" });
}
