import type { KeyBytes } from "../../../core/spill/index.js";
import type { Row, Table } from "../../../core/table/index.js";
import { DateColumn, NumberColumn, instantOf, isMissing, looksLikeDate } from "../../../core/values/index.js";

/** Reads the field by which rows are ranked: numbers, or dates if its first value is a date. */
export class ScoreColumn {
  /** Of the cell that was read last. Long numbers that differ may share a score; their keys tell them apart. */
  score = 0;
  private column: NumberColumn | DateColumn | undefined;

  constructor(
    private readonly table: Table,
    readonly index: number,
  ) {}

  /** The same for equal values, however they are written. */
  get identity(): string {
    return this.column instanceof NumberColumn ? this.column.exact.toString() : String(this.score);
  }

  /** False if the cell is missing. Throws if it holds anything else than the column's kind of value. */
  read(row: Row): boolean {
    const column = (this.column ??= this.columnFor(row.text(this.index)));
    if (column instanceof NumberColumn) {
      if (!column.read(row)) return false;
      this.score = column.value;
      return true;
    }
    const date = column?.date(row);
    if (date) this.score = instantOf(date);
    return date !== undefined;
  }

  /** Appends the value that was read last. */
  appendTo(key: KeyBytes, reverse: boolean): KeyBytes {
    return this.column instanceof NumberColumn
      ? key.exactNumber(this.column, reverse)
      : key.number(this.score, reverse);
  }

  private columnFor(text: string): NumberColumn | DateColumn | undefined {
    if (isMissing(text)) return undefined;
    return looksLikeDate(text) ? new DateColumn(this.table, this.index) : new NumberColumn(this.table, this.index);
  }
}
