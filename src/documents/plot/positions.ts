// Reads the cells that give a point's coordinates.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import type { Reading, Row, Table } from "../../core/table/index.js";
import { DateColumn, NumberColumn, instantOf, isDateKind, readingAsValues } from "../../core/values/index.js";
import type { Kind, ScaleType } from "./chart.js";
import { MAX_VALUE } from "./options.js";

/** The cell's number; NaN if it is missing. */
export function drawableNumber(column: NumberColumn, row: Row): number {
  const value = column.number(row);
  if (!(Math.abs(value) > MAX_VALUE)) return value;
  const cell = `${quoted(row.text(column.index))} in field ${quoted(column.name)}`;
  throw errorAt(row, `${cell} is too large to draw`, { hint: "scale the field down, or leave the row out" });
}

export function noteLeftOut(table: Table, row: Row, index: number): void {
  const message = `a row is left out, since its ${quoted(table.header.names[index]!)} is missing`;
  table.notes.note(message, row, `missing in ${index}`);
}

function scaleTypeOf(kind: Kind, { kind: held = "number", isUniform }: Reading): ScaleType {
  if (kind === "bar" || kind === "pie") return "label";
  const isOrdered = held !== "text" && held !== "boolean";
  // A scatter plot has no labels, so any other kind of cell is an error.
  if (kind === "scatter") return isOrdered ? held : "number";
  return isOrdered && isUniform ? held : "label";
}

/** Reads the `-x` field as numbers, dates, months, times or labels. */
export class Positions {
  scaleType: ScaleType;
  readonly isChronological: boolean;
  private readonly numbers: NumberColumn;
  private readonly dates: DateColumn;

  constructor(
    private readonly kind: Kind,
    table: Table,
    readonly index: number,
  ) {
    const reading = readingAsValues(table, index);
    this.scaleType = scaleTypeOf(kind, reading);
    this.isChronological = reading.isUniform && isDateKind(reading.kind);
    this.numbers = new NumberColumn(table, index, reading);
    this.dates = new DateColumn(table, index, reading);
  }

  /** NaN if the cell is missing. Labels get their positions at the end, and are 0 until then. */
  read(row: Row): number {
    if (this.scaleType === "label") return 0;
    const column = this.scaleType === "number" ? this.numbers : this.dates;
    const found = column.parse(row);
    if (found === "missing") return NaN;
    if (found === "number") return drawableNumber(this.numbers, row);
    if (found === "date") return instantOf(this.dates.value!);
    if (found === "unclear" || this.kind !== "line") throw column.error(row);
    this.scaleType = "label";
    return 0;
  }
}
