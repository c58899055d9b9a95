// Reads the cells that give a point's coordinates.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { DateColumn, NumberColumn, instantOf, isMissing, looksLikeDate, readNumber } from "../../core/values/index.js";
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

function scaleTypeOf(kind: Kind, table: Table, index: number): ScaleType {
  if (kind === "bar" || kind === "pie") return "label";
  const cells = table.sample.map((row) => row.text(index)).filter((text) => !isMissing(text));
  // A scatter plot has no labels, so its first cell decides and any other kind of cell is an error.
  if (kind === "scatter") return cells.length > 0 && looksLikeDate(cells[0]!) ? "date" : "number";
  if (cells.every((text) => readNumber(text))) return "number";
  return cells.every(looksLikeDate) ? "date" : "label";
}

/** Reads the `-x` field as numbers, dates or labels. */
export class Positions {
  scaleType: ScaleType;
  private readonly numbers: NumberColumn;
  private readonly dates: DateColumn;

  constructor(
    private readonly kind: Kind,
    table: Table,
    readonly index: number,
  ) {
    this.scaleType = scaleTypeOf(kind, table, index);
    this.numbers = new NumberColumn(table, index);
    this.dates = new DateColumn(table, index);
  }

  /** NaN if the cell is missing. Labels get their positions at the end, and are 0 until then. */
  read(row: Row): number {
    if (this.scaleType === "label") return 0;
    const column = this.scaleType === "date" ? this.dates : this.numbers;
    const found = column.parse(row);
    if (found === "missing") return NaN;
    if (found === "number") return drawableNumber(this.numbers, row);
    if (found === "date") return instantOf(this.dates.value!);
    if (found === "unclear" || this.kind !== "line") throw column.error(row);
    this.scaleType = "label";
    return 0;
  }
}
