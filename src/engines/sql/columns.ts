// Chooses an SQL type for each field of a file, by csvu's own rules for numbers and dates.
import type { CsvuError } from "../../core/diagnostics/index.js";
import type { RowStore } from "../../core/spill/index.js";
import type { Cell, Row, Table } from "../../core/table/index.js";
import { unknownCellError } from "../../core/table/unknown-cells.js";
import { TypeFinder, instantOf, isMissingCell, isoDate, type DateValue } from "../../core/values/index.js";
import { NumberRange, columnNames, formatDouble, type ColumnPlan } from "../../support/duckdb/index.js";

interface Typing {
  /** Every column is `VARCHAR`. */
  readonly text: boolean;
  readonly tellsNull: boolean;
}

/** After this many strings, a column is no longer checked for whether an option would give it a type. */
const MAX_STRINGS_CHECKED = 1000;

/** As a result spells it: in UTC, and to the microsecond. */
function timestamp(date: DateValue): string {
  const seconds = new Date(instantOf({ ...date, fraction: "" })).toISOString().slice(0, -5);
  return `${seconds}.${date.fraction.slice(0, 6)}`.replace(/\.?0*$/, "");
}

export class Column implements ColumnPlan {
  type = "VARCHAR";
  /** The error of its first cell whose value is unknown. */
  unknown: CsvuError | undefined;
  /** What statements have stored in it: doubles, and exact numbers with more digits than a double has. */
  readonly stored = { doubles: false, longNumbers: false };
  readonly finder: TypeFinder;
  private readonly range = new NumberRange();
  private strings = 0;
  private hasEmptyString = false;
  private read: ((row: Row) => string) | undefined;

  constructor(
    readonly name: string,
    readonly table: Table,
    readonly index: number,
    readonly typing: Typing,
  ) {
    this.finder = new TypeFinder(table, index);
  }

  /** The most decimals that any cell has. */
  get decimals(): number {
    return this.type.startsWith("DECIMAL") ? this.range.scale : 0;
  }

  see(row: Row): void {
    if (this.strings > MAX_STRINGS_CHECKED || this.unknown) return;
    // With `--null`, an empty cell that is not null is a string, which only `VARCHAR` holds.
    this.hasEmptyString ||= this.typing.tellsNull && row.isEmpty(this.index) && !row.isNull(this.index);
    const kind = this.finder.see(row);
    const { numbers } = this.finder;
    if (kind === "string") this.strings++;
    else if (kind !== "number") return;
    else if (numbers.long) this.range.add(numbers.long);
    else this.range.addShort(numbers.units, numbers.scale);
  }

  /** After all rows were seen. */
  settle(): void {
    const { finder, index, range } = this;
    const { numbers, dates, type } = finder;
    if (this.unknown && type === "string" && this.strings === 0) {
      // Most formulas give numbers, and `sum` of text would fail for the wrong reason.
      this.type = "DOUBLE";
    } else if (type === "string" || this.hasEmptyString) {
      finder.noteMissingOption();
    } else if (type === "boolean") {
      [this.type, this.read] = ["BOOLEAN", (row) => row.text(index).trim().toLowerCase()];
    } else if (type === "date") {
      [this.type, this.read] = ["DATE", (row) => isoDate(dates.date(row)!)];
    } else if (type === "datetime") {
      [this.type, this.read] = ["TIMESTAMP", (row) => timestamp(dates.date(row)!)];
    } else {
      this.type = range.type();
      if (this.type === "DOUBLE") this.read = (row) => String(numbers.number(row));
      else this.read = (row) => numbers.decimal(row)!.round(range.scale).toFixed();
    }
  }

  value(row: Row): Cell {
    const { index, read } = this;
    if (read) return isMissingCell(row, index) ? null : read(row);
    return (this.typing.tellsNull ? row.isNull(index) : row.isEmpty(index)) ? null : row.text(index);
  }

  /** The value as a result would have it. */
  resultCell(row: Row): Cell {
    const value = this.value(row);
    return value !== null && this.type === "DOUBLE" ? formatDouble(Number(value)) : value;
  }
}

/** Reads the table into `rows`, since its last cell may still change a type. */
export async function readColumns(table: Table, rows: RowStore, typing: Typing): Promise<Column[]> {
  const columns = columnNames(table.header.names).map((name, index) => new Column(name, table, index, typing));
  const typed = typing.text ? [] : columns;
  for await (const batch of table) {
    for (const row of batch) {
      for (const column of columns) column.unknown ??= unknownCellError(row, column.index);
      for (const column of typed) column.see(row);
      rows.add(row);
    }
  }
  for (const column of typed) column.settle();
  return columns;
}
