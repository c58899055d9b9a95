import type { KeyBytes } from "../../../core/spill/index.js";
import type { Batch, Reading, Row, Table } from "../../../core/table/index.js";
import {
  NumberColumn,
  POWERS_OF_TEN,
  instantOf,
  readingAsValues,
  readingFinder,
  valueColumn,
} from "../../../core/values/index.js";
import type { NumberVector, ValueColumn } from "../../../core/values/index.js";

/** A batch's scores. Each is its `units` divided by `one`, and for a time the decimals in its form. */
export interface ScoreVector extends Pick<NumberVector, "length" | "kinds" | "units"> {
  readonly one: number;
  readonly forms: Float64Array | undefined;
}

/** Reads the field by which rows are ranked: numbers, dates, months or times. */
export class ScoreColumn {
  /** Of the cell that was read last. Long numbers and close times may share a score; their keys tell them apart. */
  score = 0;
  private column: ValueColumn | undefined;
  private readonly readingAt: (row: Row) => Reading;

  constructor(
    private readonly table: Table,
    readonly index: number,
  ) {
    this.readingAt = readingFinder(table, index, readingAsValues(table, index));
  }

  /** The same for equal values, however they are written. */
  get identity(): string {
    const column = this.column!;
    if (column instanceof NumberColumn) return column.exact.toString();
    return `${instantOf({ ...column.value!, fraction: "" })} ${Number(`0.${column.value!.fraction}`)}`;
  }

  /** Whether another value may have the score that was read last. */
  get isRounded(): boolean {
    const column = this.column!;
    return Boolean(column instanceof NumberColumn ? column.pastDouble : column.value!.fraction);
  }

  /** Undefined unless an earlier row has shown that the field holds numbers or dates. */
  vector(batch: Batch): ScoreVector | undefined {
    const vector = this.column?.vector(batch);
    if (!vector) return undefined;
    const { kinds, length } = vector;
    if ("units" in vector)
      return { length, kinds, units: vector.units, one: POWERS_OF_TEN[vector.scale]!, forms: undefined };
    return { length, kinds, units: vector.instants, one: 1, forms: vector.hasTime ? vector.forms : undefined };
  }

  /** False if the cell is missing. Throws if it holds anything else than the column's kind of value. */
  read(row: Row): boolean {
    const column = (this.column ??= this.columnFor(row));
    if (column instanceof NumberColumn) {
      if (!column.read(row)) return false;
      this.score = column.value;
      return true;
    }
    const date = column?.date(row);
    if (date) this.score = instantOf(date);
    return date !== undefined;
  }

  /** For a cell whose warnings were counted when it was first read. */
  readAgain(row: Row): void {
    this.table.notes.muted(() => this.read(row));
  }

  /** Appends the value that was read last. */
  appendTo(key: KeyBytes, reverse: boolean): KeyBytes {
    return key.value(this.column!, reverse);
  }

  /** Appends what `appendTo` would for a value whose score is not rounded. */
  appendScore(key: KeyBytes, score: number, reverse: boolean): KeyBytes {
    return key.number(score, reverse).byte(this.column instanceof NumberColumn ? 1 : 0, reverse);
  }

  private columnFor(row: Row): ValueColumn | undefined {
    const reading = this.readingAt(row);
    return reading.kind && valueColumn(this.table, this.index, reading);
  }
}
