// Equality and order of two operands, of which either may be a cell.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { compareDates, hasDate, readDate, readNumber } from "../../core/values/index.js";
import { Cell } from "./cell.js";
import { CodeDate } from "./code-date.js";
import { dateOf, heldBy, isDateOperand, isNumeric, numberOf, plainDate } from "./operands.js";

/** Only such text equals a date that is spelled in another way. */
export const ISO_START = /^(?:\d{4}-\d\d|\d\d:\d\d)/;

/** JavaScript orders a BigInt and a number exactly. */
function compare<Value extends number | bigint | string>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
}

function dateEquals(date: CodeDate | undefined, other: unknown): boolean {
  if (!date) return false;
  if (other instanceof CodeDate) return compareDates(date.value, other.value) === 0;
  if (other instanceof Date) return Number(date) === other.getTime();
  const value = typeof other === "string" && ISO_START.test(other) ? plainDate(other) : undefined;
  return value !== undefined && compareDates(date.value, value) === 0;
}

function cellsEqual(a: Cell, b: Cell): boolean {
  if (b.isText) return cellEquals(a, b.text);
  if (a.isText) return cellEquals(b, a.text);
  const areCodes = a.field.reading.isCodes && b.field.reading.isCodes;
  const meaning = areCodes ? undefined : b.field.meaning(b.text);
  if (meaning !== undefined && typeof meaning !== "string") return cellEquals(a, meaning);
  return a.field.reading.kind === "boolean" ? a.text.toLowerCase() === b.text.toLowerCase() : a.text === b.text;
}

function cellEquals(cell: Cell, other: unknown): boolean {
  if (other instanceof Cell) return cellsEqual(cell, other);
  const { field, text } = cell;
  if (typeof other === "string") {
    if (cell.spelling === other) return true;
    return ISO_START.test(other) && cell.isDate && dateEquals(cell.knownDate ?? field.date(text), other);
  }
  if (cell.isMissing) return false;
  if (typeof other === "boolean") return text.trim().toLowerCase() === String(other);
  if (!isNumeric(other)) return typeof other === "object" && other !== null && dateEquals(field.date(text), other);
  const number = typeof cell.held === "number" ? cell.held : field.number(text);
  return number !== undefined && compare(number, other) === 0;
}

/** `isLoose` is for `==`. */
export function areEqual(a: unknown, b: unknown, isLoose: boolean): boolean {
  if (b instanceof Cell && !(a instanceof Cell)) return areEqual(b, a, isLoose);
  if (a instanceof Cell) return isLoose && (b === null || b === undefined) ? a.isMissing : cellEquals(a, b);
  if (a instanceof CodeDate) return dateEquals(a, b);
  if (b instanceof CodeDate) return dateEquals(b, a);
  if (isNumeric(a) && isNumeric(b)) return compare(a, b) === 0;
  // eslint-disable-next-line eqeqeq -- This is the user's own ==.
  return isLoose ? a == b : a === b;
}

/** A cell of a column of numbers, beside text. Codes are text there, but for integers that only text can hold. */
function orderBesideText(cell: Cell, text: string): number {
  const isCode = cell.field.reading.isCodes && cell.text.length <= 15;
  const readings = isCode ? undefined : readNumber(text);
  const plain = readings?.["."] ?? readings?.[","];
  if (plain === undefined) return compare(cell.spelling, text);
  return compare(cell.number(), numberOf(plain));
}

/** Two texts that may have been cells of another row, where the order of text would be wrong for dates and percentages. */
function orderOfStoredTexts(a: string, b: string): number {
  if (!/\d/.test(a) || !/\d/.test(b)) return compare(a, b);
  const [first, second] = [plainDate(a), plainDate(b)];
  if (first && second) return compareDates(first, second);
  const isTyped = (text: string): boolean => hasDate(readDate(text)) || readNumber(text)?.isPercent === true;
  if (!isTyped(a) || !isTyped(b)) return compare(a, b);
  throw new CsvuError(`${quoted(a)} and ${quoted(b)} would be ordered as text`, {
    hint: "read the field with date() or num() before it is stored",
  });
}

/** Negative if `a` comes first. Neither may be missing. `mayBeStored` says that both came through variables. */
export function orderOf(a: unknown, b: unknown, mayBeStored: boolean): number {
  if (isNumeric(a) || isNumeric(b)) return compare(numberOf(a), numberOf(b));
  if (isDateOperand(a) || isDateOperand(b)) return compareDates(dateOf(a, b), dateOf(b, a));
  if (a instanceof Cell && a.isNumber)
    return typeof b === "string" ? orderBesideText(a, b) : compare(a.number(), numberOf(b));
  if (b instanceof Cell && b.isNumber) return -orderOf(b, a, false);
  if (a instanceof Date || b instanceof Date) return compareDates(dateOf(a), dateOf(b));
  if (mayBeStored && typeof a === "string" && typeof b === "string") return orderOfStoredTexts(a, b);
  const [first, second] = [heldBy(a), heldBy(b)];
  if (typeof first === "number" && typeof second === "number") return compare(first, second);
  return compare((a instanceof Cell ? a.text : a) as string, (b instanceof Cell ? b.text : b) as string);
}
