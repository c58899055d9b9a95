// Chooses an SQL type for each field of a file, from its final reading.
import { Notes, type CsvuError } from "../../core/diagnostics/index.js";
import type { RowStore } from "../../core/spill/index.js";
import type { Batch, Cell, Projection, Reading, Row, Table } from "../../core/table/index.js";
import { lackError } from "../../core/table/lack.js";
import { unknownCellError } from "../../core/table/unknown-cells.js";
import { hasGluedCode, isCode } from "../../core/values/number-syntax.js";
import {
  CellKind,
  Classifier,
  DateColumn,
  NumberColumn,
  Shape,
  cellShapes,
  hasOnly,
  type CellShapes,
  type DateVector,
  isoDate,
  nanosecondsOf,
  missingTest,
  strayCell,
  type StrayCell,
  utcText,
} from "../../core/values/index.js";
import { NumberRange, formatDouble, storedBatches, type ColumnPlan } from "../../support/duckdb/index.js";
import { ISO_DAY, textType } from "./doubtful-text.js";

interface Typing {
  /** Every column is `VARCHAR`. */
  readonly text: boolean;
  readonly tellsNull: boolean;
}

const PLAIN_INTEGER = /^(?:0|-?[1-9]\d*)$/;
/** The years that `TIMESTAMP_NS` holds whole. */
const [FIRST_NANOSECOND_YEAR, LAST_NANOSECOND_YEAR] = [1678, 2261];
const ROOMY_DIGITS = 28;
/** 285 years on either side of 1970, in milliseconds. */
const NEAR_INSTANTS = 9e12;

export class Column {
  type = "VARCHAR";
  /** The error of its first cell whose value is unknown, or of a stacked file that lacks it. */
  unknown: CsvuError | undefined;
  /** What statements have stored in it: doubles, and exact numbers with more digits than a double has. */
  readonly stored = { doubles: false, longNumbers: false };
  /** The final reading. With `--text` there is none. */
  reading: Reading | undefined;
  /** One of these reads its values, unless they are booleans or text. */
  numbers: NumberColumn | undefined;
  dates: DateColumn | undefined;
  /** Integers too long for a double are codes elsewhere, but SQL has types that keep and order them. */
  isLongInteger = false;
  /** Set if it is text only because of a few cells. */
  stray: StrayCell | undefined;
  private readonly classifier: Classifier;
  private readonly range = new NumberRange();
  /** Reads by the sampled reading, until a cell is not a plain number. While it does, `range` covers all cells. */
  private plainNumbers: NumberColumn | undefined;
  /** Whether the sample is text, of which one cell can then settle the type. */
  private readonly startsAsText: boolean = false;
  private isText = false;
  private hasEmptyString = false;
  private hasNanoseconds = false;
  private hasFarYears = false;
  private isMissing: (row: Row) => boolean;
  private read: (row: Row) => string;

  constructor(
    readonly name: string,
    readonly table: Table,
    readonly index: number,
    readonly typing: Typing,
  ) {
    this.unknown = lackError(table.header.fields[index]);
    this.classifier = new Classifier(table, index, typing.text ? {} : undefined);
    this.isMissing = (row) => (typing.tellsNull ? row.isNull(index) : row.isEmpty(index));
    this.read = (row) => row.text(index);
    if (typing.text) return;
    const sampled = table.header.reading(index);
    this.startsAsText = sampled.kind === "text" && !sampled.ofRow;
    const silent = { name: table.name, header: table.header, notes: new Notes() };
    if (sampled.kind === "number" && !sampled.ofRow) this.plainNumbers = new NumberColumn(silent, index, sampled);
  }

  /** Set if it reads in two ways. It is text then, and a statement that needs its values fails with this. */
  get ambiguity(): CsvuError | undefined {
    return this.reading?.ambiguity;
  }

  /** Whether most cells are dates, in another layout than SQL's. */
  get hasLocalDates(): boolean {
    return this.reading?.kind === "date" && !ISO_DAY.test(this.classifier.firstCells.date?.text ?? "");
  }

  /** Whether its type leaves a total so few digits that a file can have enough rows to overflow it. */
  get mayOverflowSum(): boolean {
    return this.decimals > 0 && this.range.digits > ROOMY_DIGITS;
  }

  /** The most decimals that any cell has. */
  get decimals(): number {
    return this.type.startsWith("DECIMAL") ? this.range.scale : 0;
  }

  see(batch: Batch): void {
    const { index, typing } = this;
    const shapes = cellShapes(batch, index);
    for (let at = 0; shapes.all & Shape.marked && at < batch.length && !this.unknown; at++)
      this.unknown = unknownCellError(batch.at(at), index);
    if (this.unknown || typing.text) return;
    // With `--null`, an empty cell that is not null is a string, which only `VARCHAR` holds.
    if (typing.tellsNull && shapes.all & Shape.emptyString) this.hasEmptyString = true;
    if (this.plainNumbers) this.widenRange(batch, shapes, this.plainNumbers);
    if (this.isText) return;
    this.classifier.seeAll(batch, shapes, (row) => {
      // Only a text like `EUR100` can still turn out to be a number.
      this.isText = this.classifier.see(row) === "text" && this.startsAsText && !hasGluedCode(row.text(index));
      return !this.isText;
    });
  }

  private widenRange(batch: Batch, shapes: CellShapes, numbers: NumberColumn): void {
    if (hasOnly(shapes, numbers.plainShapes)) return this.range.addShapes(shapes);
    const vector = numbers.vector(batch);
    if (vector.odd === 0) this.range.addVector(vector);
    else this.plainNumbers = undefined;
  }

  /** After all rows were seen. Says whether its type depends on the values too, which `measure` must then see. */
  classify(): boolean {
    const { table, index } = this;
    const reading = (this.reading = this.classifier.reading());
    const { type, kind, isCodes, isUniform } = reading;
    if (this.unknown || this.hasEmptyString || type === undefined) return false;
    this.isLongInteger = isCodes && isUniform;
    if (!isCodes && !this.isText) this.stray = strayCell(this.classifier, reading);
    if (type === "string" && !this.isLongInteger) return false;
    this.isMissing = missingTest(reading, index);
    if (kind === "number") this.numbers = new NumberColumn(table, index, reading);
    else if (kind !== "boolean") this.dates = new DateColumn(table, index, reading);
    if (kind === "number") return this.isLongInteger || !this.plainNumbers;
    return type === "datetime" || type === "time";
  }

  /** Measures the plain values. Returns what kind each cell is, or nothing if `measure` need see none of them. */
  measurePlain(batch: Batch): Uint8Array | undefined {
    const dates = this.dates?.vector(batch);
    if (dates) return this.measureDates(dates);
    if (!this.numbers || this.isLongInteger) return new Uint8Array(batch.length).fill(CellKind.odd);
    const vector = this.numbers.vector(batch);
    this.range.addVector(vector);
    return vector.odd > 0 ? vector.kinds : undefined;
  }

  /** A date near the limits of `TIMESTAMP_NS` is left to `measure`, as its year is the one before the offset. */
  private measureDates({ length, kinds, instants, forms }: DateVector): Uint8Array | undefined {
    let odd: Uint8Array | undefined;
    for (let at = 0; at < length; at++) {
      if (kinds[at] === CellKind.missing) continue;
      const isUsual = kinds[at] === CellKind.number && Math.abs(instants[at]!) < NEAR_INSTANTS;
      if (isUsual) this.hasNanoseconds ||= nanosecondsOf(forms[at]!) % 1000 !== 0;
      else (odd ??= new Uint8Array(length))[at] = CellKind.odd;
    }
    return odd;
  }

  measure(row: Row): void {
    const { numbers, dates } = this;
    if (this.isMissing(row)) return;
    if (dates) {
      const { fraction, year } = dates.date(row)!;
      this.hasNanoseconds ||= fraction.length > 6 && /[1-9]/.test(fraction.slice(6));
      this.hasFarYears ||= year < FIRST_NANOSECOND_YEAR || year > LAST_NANOSECOND_YEAR;
    } else if (this.isLongInteger && !this.isQuantity(row)) {
      [this.isLongInteger, this.numbers] = [false, undefined];
    } else if (numbers?.read(row)) {
      if (numbers.long) this.range.add(numbers.long);
      else this.range.addShort(numbers.units, numbers.scale);
    }
  }

  /** Whether a cell among codes is a number, and not one such as `007`, `+4930` or the `1.` of a list. */
  private isQuantity(row: Row): boolean {
    const text = row.text(this.index);
    if (PLAIN_INTEGER.test(text)) return true;
    return !isCode(text) && !/^\s*[+=']|\.$/.test(text) && this.numbers!.parse(row) === "number";
  }

  settle(): void {
    // No type holds both decimals and an integer of over 38 digits, and a double would round the integer.
    if (this.isLongInteger && this.range.scale > 0 && this.range.type() === "DOUBLE")
      [this.isLongInteger, this.numbers] = [false, undefined];
    const { numbers, dates, index, range } = this;
    const reading = this.reading!;
    if (this.unknown) {
      // Most formulas give numbers, and `sum` of text would fail for the wrong reason.
      if (reading.kind !== "text") this.type = "DOUBLE";
    } else if (numbers) {
      // `measure` has counted each cell once.
      numbers.warnsOfCurrencies = false;
      this.type = range.type() === "DOUBLE" && this.isLongInteger ? "BIGNUM" : range.type();
      if (this.type === "DOUBLE") this.read = (row) => String(numbers.number(row));
      else this.read = (row) => numbers.decimal(row)!.round(range.scale).toFixed();
    } else if (reading.type === "date" && dates) {
      [this.type, this.read] = ["DATE", (row) => isoDate(dates.date(row)!)];
    } else if (reading.type === "month" && dates) {
      [this.type, this.read] = ["DATE", (row) => `${isoDate(dates.date(row)!)}-01`];
    } else if (dates) {
      const isFine = this.hasNanoseconds && !this.hasFarYears;
      this.type = (reading.type === "time" ? "TIME" : "TIMESTAMP") + (isFine ? "_NS" : "");
      this.read = (row) => utcText(dates.date(row)!, isFine ? 9 : 6);
    } else if (reading.type === "boolean" && !this.hasEmptyString) {
      [this.type, this.read] = ["BOOLEAN", (row) => row.text(index).trim().toLowerCase()];
    } else {
      const isGiven = missingTest({ ...reading, kind: "text" }, index);
      this.isMissing = (row) => (this.typing.tellsNull && row.isEmpty(index) ? row.isNull(index) : isGiven(row));
    }
  }

  /** How it goes to DuckDB. */
  plan(): ColumnPlan {
    const { name, type, index, numbers, isMissing } = this;
    if (this.unknown) return { name, type, value: () => null };
    return {
      name,
      type: textType(this) ?? type,
      value: (row) => this.value(row),
      verbatim: type === "VARCHAR" ? { index, test: (row) => !isMissing(row) } : undefined,
      dates: type === "DATE" || type === "TIMESTAMP" ? this.dates : undefined,
      numbers,
    };
  }

  value(row: Row): Cell {
    return this.isMissing(row) ? null : this.read(row);
  }

  /** The value as a result would have it. */
  resultCell(row: Row): Cell {
    const value = this.value(row);
    return value !== null && this.type === "DOUBLE" ? formatDouble(Number(value)) : value;
  }
}

/** The odd cells are read row by row, so that notes and errors come in the file's order. */
function measure(batch: Batch, columns: readonly Column[]): void {
  const odd = columns.map((column) => ({ column, kinds: column.measurePlain(batch) })).filter(({ kinds }) => kinds);
  for (let at = 0; odd.length > 0 && at < batch.length; at++)
    for (const { column, kinds } of odd) if (kinds![at] === CellKind.odd) column.measure(batch.at(at));
}

/** Reads the table into `rows`, since its last cell may still change a type. */
export async function readColumns(
  table: Table,
  columns: readonly Column[],
  rows: RowStore,
  projection: Projection,
): Promise<void> {
  for await (const batch of table) {
    for (const column of columns) column.see(batch);
    rows.addAll(batch, projection);
  }
  const typed = columns.filter(({ typing }) => !typing.text);
  const measured = typed.filter((column) => column.classify());
  if (measured.length > 0) for (const batch of storedBatches(rows)) measure(batch, measured);
  for (const column of typed) column.settle();
}
