import { Notes } from "../../core/diagnostics/index.js";
import { RowBuffer, type Header, type Row, type ValueKind } from "../../core/table/index.js";
import { Classifier, Sample, hasTotalLabel, isKey, isKeyColumn, isMissing } from "../../core/values/index.js";
import type { ColumnOwner, SampleSettings } from "../../core/values/index.js";

const MOST_LABELLED = 1000;

/** What the first rows of data show of a table's columns. */
export class DataColumns implements ColumnOwner {
  readonly name = "";
  readonly notes = new Notes();
  readonly header: Header;
  readonly rows: string[][] = [];
  /** Rows among them that have the label of a total and no date. */
  readonly labelled: string[][] = [];
  private readonly sample: Sample;
  private readonly scratch: RowBuffer;
  private readonly keys: (boolean | undefined)[] = [];

  constructor(header: Header, settings: SampleSettings) {
    this.sample = new Sample(header, settings);
    this.header = this.sample.header;
    this.scratch = new RowBuffer(header.width);
  }

  /** False once there are enough. The header again, or a subtotal, says nothing of the columns. */
  add(row: Row): boolean {
    const cells = row.texts();
    if (cells.every((cell, index) => cell === this.header.names[index])) return true;
    if (hasTotalLabel(cells) && !cells.some((cell) => /\d[-./]\d+[-./]\d/.test(cell)))
      return this.labelled.push(cells) < MOST_LABELLED;
    this.sample.add(row);
    this.rows.push(cells);
    return !this.sample.isFull;
  }

  /** The row lasts until the next call. */
  asRow(cells: readonly string[]): Row {
    this.scratch.clear();
    return this.scratch.addCells(cells.slice(0, this.header.width));
  }

  cells(index: number): string[] {
    return this.rows.map((row) => row[index]!);
  }

  isKeyColumn(index: number): boolean {
    return (this.keys[index] ??= isKeyColumn(this.header, index, this.cells(index)));
  }

  /** Whether the line has a date or an ID where rows of data have theirs. */
  hasKey(cells: readonly string[]): boolean {
    return this.header.indexes().some((index) => isKey(cells[index] ?? "") && this.isKeyColumn(index));
  }

  /** Whether every row of data has a date or an ID, so that a line without one stands out. */
  get isKeyed(): boolean {
    return this.header.indexes().some((index) => this.isKeyColumn(index) && this.cells(index).every(isKey));
  }

  /** Whether a cell is text in a column that has only numbers, dates or IDs. */
  misfits(cells: readonly string[], index: number): boolean {
    if (index >= this.header.width || isMissing(cells[index]!)) return false;
    const { kind, isUniform } = this.header.reading(index);
    if (kind === undefined || !(isUniform || (kind === "date" && this.isKeyColumn(index)))) return false;
    if (kind === "text") return this.isKeyColumn(index) && !/^\S*\d\S*$/.test(cells[index]!);
    return this.kindOf(cells, index) === "text";
  }

  dispose(): void {
    this.sample.dispose();
    this.scratch.dispose();
  }

  private kindOf(cells: readonly string[], index: number): ValueKind | "missing" {
    return new Classifier(this, index).see(this.asRow(cells));
  }
}
