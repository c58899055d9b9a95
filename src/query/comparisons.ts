// The terms that read a cell as a value: comparisons, and sets of integers.
import { quoted, type Row, type Table } from "../table/index.js";
import { DateColumn, Decimal, NumberColumn, SHORT_DIGITS, compareText, instantOf } from "../values/index.js";
import { isMissingCell, looksLikeDate, readDate, readNumber, type DateValue, type Readings } from "../values/index.js";
import { malformed, type Comparison } from "./terms.js";

export type RowTest = (row: Row) => boolean;

/** Negative if the cell is less than the value. NaN for a missing cell, which so passes no comparison. */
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
  // A column of its own, so that the query is no evidence of how the cells are written.
  const reader = new DateColumn(table, index);
  const kind = reader.parseText(text);
  if (kind === "text") throw malformed(`has ${quoted(text)}, which is no real date`, "correct it");
  if (kind !== "date") throw malformed(`has the unclear date ${quoted(text)}`, "write it like 2024-01-31");
  const measure = reader.value!.hasTime ? instantOf : dayNumber;
  const value = measure(reader.value!);
  const column = new DateColumn(table, index);
  return (row) => {
    const date = column.date(row);
    return date ? measure(date) - value : NaN;
  };
}

function orderOf(table: Table, index: number, text: string): Order {
  const readings = readNumber(text);
  if (readings) return numberOrder(table, index, text, readings);
  if (looksLikeDate(text) || readDate(text)?.shortYear === false) return dateOrder(table, index, text);
  return (row) => (isMissingCell(row, index) ? NaN : compareText(row.text(index), text));
}

export function comparisonTest(table: Table, index: number, operator: Comparison, value: string): RowTest {
  const order = orderOf(table, index, value);
  const tests: Record<Comparison, RowTest> = {
    "<": (row) => order(row) < 0,
    "<=": (row) => order(row) <= 0,
    ">": (row) => order(row) > 0,
    ">=": (row) => order(row) >= 0,
    "==": (row) => order(row) === 0,
  };
  return tests[operator];
}

/** `set` is like `1,4,10-20`. A cell that is no integer is in no set. */
export function integerSetTest(table: Table, index: number, set: string): RowTest {
  const column = new NumberColumn(table, index);
  const ranges = set.split(",").map((range) => {
    const [, first, last = first] = /^\s*(-?\d+)(?:-(-?\d+))?\s*$/.exec(range) ?? [];
    if (first === undefined || BigInt(first) > BigInt(last!)) {
      throw malformed(`has ${quoted(`#${set}`)}, which is no set of integers`, "write it like #1,4,10-20, or quote it");
    }
    return { low: orderAgainst(column, Decimal.of(first)), high: orderAgainst(column, Decimal.of(last!)) };
  });
  const isWhole = (): boolean => (column.long ? !column.long.toString().includes(".") : Number.isInteger(column.value));
  return (row) =>
    column.parse(row) === "number" && isWhole() && ranges.some(({ low, high }) => low() >= 0 && high() <= 0);
}
