// The terms that read a cell as a value: comparisons, and sets of integers.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import type { Reading, Row, Table } from "../../core/table/index.js";
import { DateColumn, Decimal, NumberColumn, SHORT_DIGITS, compareDates, compareText } from "../../core/values/index.js";
import { isDateKind, isMissingCell, isOrderedKind, looksLikeDate, missingTest } from "../../core/values/index.js";
import { readDate, readMonthOrTime, readNumber, readingAsValues, readingFinder } from "../../core/values/index.js";
import type { DateValue, Readings } from "../../core/values/index.js";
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

function numberOrder(table: Table, index: number, reading: Reading, text: string, readings: Readings): Order {
  const column = new NumberColumn(table, index, reading);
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

/** Whole days are compared unless both have a time. */
function compareMoments(a: DateValue, b: DateValue): number {
  return a.hasTime && b.hasTime ? compareDates(a, b) : dayNumber(a) - dayNumber(b);
}

/** The date, month or time that a query's value is, if any. */
function momentIn(table: Table, index: number, reading: Reading, text: string): DateValue | undefined {
  if (!looksLikeDate(text) && readDate(text)?.shortYear !== false) return readMonthOrTime(text);
  // A column of its own, so that the query does not affect how the cells are read.
  const reader = new DateColumn(table, index, { ...reading, kind: "date" });
  const kind = reader.parseText(text);
  if (kind === "text") throw malformed(`has ${quoted(text)}, which is not a real date`, "correct it");
  if (kind !== "date") throw malformed(`has the unclear date ${quoted(text)}`, "write it like 2024-01-31");
  return reader.value;
}

function dateOrder(column: DateColumn, value: DateValue): Order {
  const compare = value.hasTime ? compareDates : compareMoments;
  return (row) => {
    const date = column.date(row);
    return date ? compare(date, value) : NaN;
  };
}

const EXAMPLES: Partial<Record<string, string>> = {
  number: "a number",
  date: "a date such as 2024-01-31",
  month: "a month such as 2024-01",
  time: "a time such as 14:30",
};

/** The cells are right, so the error must not blame them. */
function noOrder(table: Table, index: number, { kind, missing }: Reading, text: string): Order {
  const message = `field ${quoted(table.header.names[index]!)} holds ${kind}s, which have no order with ${quoted(text)}`;
  const hint = `compare it with ${EXAMPLES[kind!]}, or with the name of a field`;
  return (row) => {
    if (isMissingCell(row, index, missing)) return NaN;
    throw errorAt(row, message, { code: "usage", hint });
  };
}

/** In a column that has shown no value, `NA` is a word, as it is compared with one. */
function textOrder(index: number, reading: Reading, text: string): Order {
  const isMissing = missingTest({ ...reading, kind: reading.kind ?? "text" }, index);
  return (row) => (isMissing(row) ? NaN : compareText(row.text(index), text));
}

function orderUnder(reading: Reading, table: Table, index: number, operator: Comparison, text: string): Order {
  const { kind } = reading;
  const readings = readNumber(text);
  if (readings && !isDateKind(kind)) return numberOrder(table, index, reading, text, readings);
  const moment = readings ? undefined : momentIn(table, index, reading, text);
  const fits = kind === "time" ? moment?.only === "time" : isDateKind(kind) ? moment?.only !== "time" : !moment?.only;
  if (moment && fits) {
    return dateOrder(new DateColumn(table, index, isDateKind(kind) ? reading : { ...reading, kind: "date" }), moment);
  }
  const isText = !isOrderedKind(kind) || (operator === "==" && !readings && !moment);
  return isText ? textOrder(index, table.header.reading(index), text) : noOrder(table, index, reading, text);
}

/** If the first rows have no value, the order is chosen again at the first row that has one. */
function valueOrder(table: Table, index: number, operator: Comparison, text: string): Order {
  const isWord = !readNumber(text) && !readDate(text) && !readMonthOrTime(text);
  const sampled = isWord ? table.header.reading(index) : readingAsValues(table, index);
  const early = orderUnder(sampled, table, index, operator, text);
  if (sampled.kind) return early;
  const readingAt = readingFinder(table, index, sampled);
  let late: Order | undefined;
  return (row) => {
    const reading = readingAt(row);
    if (!reading.kind) return isWord ? early(row) : NaN;
    return (late ??= orderUnder(reading, table, index, operator, text))(row);
  };
}

/** Each field is read in its own way. If either holds values, the other's cells must be such too. */
function orderOfFields(table: Table, left: number, right: number, [ours, theirs]: [Reading, Reading]): Order {
  const kind = isOrderedKind(ours.kind) ? ours.kind : theirs.kind;
  if (kind === "number") {
    const [a, b] = [new NumberColumn(table, left, ours), new NumberColumn(table, right, theirs)];
    return (row) => {
      const [hasOurs, hasTheirs] = [a.read(row), b.read(row)];
      if (!hasOurs || !hasTheirs) return NaN;
      return a.long || b.long ? a.exact.compare(b.exact) : a.value - b.value;
    };
  }
  if (isDateKind(kind)) {
    // Dates and months can be compared with each other, and times only with times.
    const columnOf = (index: number, reading: Reading): DateColumn => {
      const fits = isDateKind(reading.kind) && (reading.kind === "time") === (kind === "time");
      return new DateColumn(table, index, fits ? reading : { ...reading, kind });
    };
    const [a, b] = [columnOf(left, ours), columnOf(right, theirs)];
    return (row) => {
      const [one, other] = [a.date(row), b.date(row)];
      return one && other ? compareMoments(one, other) : NaN;
    };
  }
  const [lacksOurs, lacksTheirs] = [missingTest(ours, left), missingTest(theirs, right)];
  return (row) => (lacksOurs(row) || lacksTheirs(row) ? NaN : compareText(row.text(left), row.text(right)));
}

function fieldOrder(table: Table, left: number, right: number): Order {
  const finderOf = (index: number): ((row: Row) => Reading) =>
    readingFinder(table, index, readingAsValues(table, index));
  const [leftAt, rightAt] = [finderOf(left), finderOf(right)];
  let order: Order | undefined;
  return (row) => {
    if (order) return order(row);
    const [ours, theirs] = [leftAt(row), rightAt(row)];
    return ours.kind && theirs.kind ? (order = orderOfFields(table, left, right, [ours, theirs]))(row) : NaN;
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
