// The terms that read a cell as a value: comparisons, and sets of integers.
import { errorAt, quoted, type CsvuError } from "../../core/diagnostics/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { kindFinder, sampledKind, type ColumnKind } from "../../core/values/column-kind.js";
import { DateColumn, Decimal, NumberColumn, SHORT_DIGITS, compareText, instantOf } from "../../core/values/index.js";
import {
  isMissingCell,
  looksLikeDate,
  readDate,
  readNumber,
  type DateValue,
  type Readings,
} from "../../core/values/index.js";
import { malformed, type Comparison, type Term } from "./terms.js";

export type RowTest = (row: Row) => boolean;

/** Negative if the cell is less than the value. NaN for a missing cell, which therefore fails every comparison. */
type Order = (row: Row) => number;

/** Orders the number that a column read last. Doubles tell apart all decimals of up to 15 digits. */
function orderAgainst(column: NumberColumn, value: Decimal): () => number {
  const near = value.toNumber();
  const isShort = String(value.units).length <= SHORT_DIGITS && value.scale <= SHORT_DIGITS;
  return () => (isShort && !column.long ? column.value - near : column.exact.compare(value));
}

function numberOrder(table: Table, index: number, text: string, readings: Readings): Order {
  const column = new NumberColumn(table, index);
  const isAmbiguous = readings["."] && readings[","] && readings["."] !== readings[","];
  const mark = column.decimalMark;
  if (isAmbiguous && !mark && text.includes(",")) {
    throw malformed(`has ${quoted(text)}, which can be read in two ways`, `write ${readings["."]} or ${readings[","]}`);
  }
  const value = Decimal.of(readings[mark ?? "."] ?? readings["."] ?? readings[","]!);
  if (isAmbiguous && mark === "," && !table.decimalMark && text.includes(".")) {
    table.notes.note(`${text} in the query is ${value.toString()}, as ${quoted(column.name)} has decimal commas`);
  }
  const order = orderAgainst(column, value);
  return (row) => (column.read(row) ? order() : NaN);
}

function dayNumber({ year, month, day }: DateValue): number {
  return 10_000 * year + 100 * month + day;
}

function dateOrder(table: Table, index: number, text: string): Order {
  // A column of its own, so that the query does not affect how the cells are read.
  const reader = new DateColumn(table, index);
  const kind = reader.parseText(text);
  if (kind === "text") throw malformed(`has ${quoted(text)}, which is not a real date`, "correct it");
  if (kind !== "date") throw malformed(`has the unclear date ${quoted(text)}`, "write it like 2024-01-31");
  const measure = reader.value!.hasTime ? instantOf : dayNumber;
  const value = measure(reader.value!);
  const column = new DateColumn(table, index);
  return (row) => {
    const date = column.date(row);
    return date ? measure(date) - value : NaN;
  };
}

function noOrder(row: Row, table: Table, index: number, kind: ColumnKind, text: string): CsvuError {
  const message = `field ${quoted(table.header.names[index]!)} holds ${kind}, which have no order with ${quoted(text)}`;
  const value = kind === "dates" ? "a date such as 2024-01-31" : "a number";
  return errorAt(row, message, { code: "usage", hint: `compare it with ${value}, or with the name of a field` });
}

function textOrder(index: number, text: string): Order {
  return (row) => (isMissingCell(row, index) ? NaN : compareText(row.text(index), text));
}

/** For a value that is neither a number nor a date. Only a column of text has an order with it, or dates with a month. */
function checkedTextOrder(table: Table, index: number, text: string): Order {
  const asText = textOrder(index, text);
  if (sampledKind(table, index) === "text") return asText;
  const kindOf = kindFinder(table, index);
  const asMonth = /^\d{4}-\d\d$/.test(text) && looksLikeDate(`${text}-01`) && dateOrder(table, index, `${text}-01`);
  return (row) => {
    if (isMissingCell(row, index)) return NaN;
    const kind = kindOf(row);
    if (kind === "text") return asText(row);
    if (kind === "dates" && asMonth) return asMonth(row);
    throw noOrder(row, table, index, kind, text);
  };
}

function valueOrder(table: Table, index: number, operator: Comparison, text: string): Order {
  const readings = readNumber(text);
  if (readings && sampledKind(table, index) === "dates") {
    // The cells are right, so the error must not blame them.
    return (row) => {
      if (isMissingCell(row, index)) return NaN;
      throw noOrder(row, table, index, "dates", text);
    };
  }
  if (readings) return numberOrder(table, index, text, readings);
  if (looksLikeDate(text) || readDate(text)?.shortYear === false) return dateOrder(table, index, text);
  return operator === "==" ? textOrder(index, text) : checkedTextOrder(table, index, text);
}

/** Each field is read in its own way. If either holds numbers or dates, the other's cells must be such too. */
function fieldOrder(table: Table, left: number, right: number): Order {
  const [leftKind, rightKind] = [kindFinder(table, left), kindFinder(table, right)];
  const [leftNumbers, rightNumbers] = [new NumberColumn(table, left), new NumberColumn(table, right)];
  const [leftDates, rightDates] = [new DateColumn(table, left), new DateColumn(table, right)];
  return (row) => {
    if (isMissingCell(row, left) || isMissingCell(row, right)) return NaN;
    const kind = leftKind(row) === "text" ? rightKind(row) : leftKind(row);
    if (kind === "text") return compareText(row.text(left), row.text(right));
    if (kind === "numbers") {
      const difference = leftNumbers.number(row) - rightNumbers.number(row);
      return leftNumbers.long || rightNumbers.long ? leftNumbers.exact.compare(rightNumbers.exact) : difference;
    }
    const [a, b] = [leftDates.date(row)!, rightDates.date(row)!];
    return a.hasTime && b.hasTime ? instantOf(a) - instantOf(b) : dayNumber(a) - dayNumber(b);
  };
}

export function comparisonTest(table: Table, index: number, operator: Comparison, { value, field }: Term): RowTest {
  const order =
    field === undefined
      ? valueOrder(table, index, operator, value)
      : fieldOrder(table, index, table.header.indexOf(field));
  const tests: Record<Comparison, RowTest> = {
    "<": (row) => order(row) < 0,
    "<=": (row) => order(row) <= 0,
    ">": (row) => order(row) > 0,
    ">=": (row) => order(row) >= 0,
    "==": (row) => order(row) === 0,
  };
  return tests[operator];
}

/** `set` is like `1,4,10-20`. A cell that is not an integer matches no set. */
export function integerSetTest(column: NumberColumn, set: string): RowTest {
  const ranges = set.split(",").map((range) => {
    const [, first, last = first] = /^\s*(-?\d+)(?:-(-?\d+))?\s*$/.exec(range) ?? [];
    if (first === undefined || BigInt(first) > BigInt(last!)) {
      throw malformed(
        `has ${quoted(`#${set}`)}, which is not a set of integers`,
        "write it like #1,4,10-20, or quote it",
      );
    }
    return { low: orderAgainst(column, Decimal.of(first)), high: orderAgainst(column, Decimal.of(last!)) };
  });
  const isWhole = (): boolean => (column.long ? !column.long.toString().includes(".") : Number.isInteger(column.value));
  return (row) =>
    column.parse(row) === "number" && isWhole() && ranges.some(({ low, high }) => low() >= 0 && high() <= 0);
}
