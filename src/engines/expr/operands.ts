// Reads an operand, which is a cell or any value of the code, as what its operator needs.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { readDate, readMonthOrTime, type DateValue } from "../../core/values/index.js";
import { Cell } from "./cell.js";
import { CodeDate } from "./code-date.js";

const CONVERT = "read it with num() or date()";

export function isMissingOperand(value: unknown): boolean {
  if (value instanceof Cell) return value.isMissing;
  if (typeof value === "string") return value.trim() === "";
  return value === undefined || value === null || Number.isNaN(value instanceof Date ? value.getTime() : value);
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

export function isDateOperand(value: unknown): boolean {
  return value instanceof CodeDate || (value instanceof Cell && value.isDate);
}

export function heldBy(value: unknown): unknown {
  return value instanceof Cell ? value.held : value;
}

/** Text that is not a cell has no column to say how it is spelled, so only JavaScript's own numbers are read. */
export function numberOf(value: unknown): number | bigint {
  if (value instanceof Cell) return value.number();
  if (isNumeric(value)) return value;
  if (value instanceof CodeDate) {
    const hint = 'write a date in quotes, or use year(d) or add(d, 7, "days")';
    throw new CsvuError(`${value.toString()} is a date, and not a number`, { hint });
  }
  const number = Number(value);
  if (typeof value !== "string") return number;
  if (Number.isNaN(number)) throw new CsvuError(`the text ${quoted(value)} is used as a number`, { hint: CONVERT });
  return Number.isSafeInteger(number) || !/^\s*-?\d+\s*$/.test(value) ? number : BigInt(value);
}

let lastText = "";
let lastDate: DateValue | undefined;

/** A date, a month or a time whose layout needs no column. Most such texts are constants, so the last is kept. */
export function plainDate(text: string): DateValue | undefined {
  if (text !== lastText) [lastText, lastDate] = [text, readDate(text)?.usual ?? readMonthOrTime(text)];
  return lastDate;
}

/** `beside` is the other operand, whose column gives text such as `01/02/2024` its order. */
export function dateOf(value: unknown, beside?: unknown): DateValue {
  if (value instanceof Cell) return value.date().value;
  if (value instanceof CodeDate) return value.value;
  const text = value instanceof Date ? value.toISOString() : String(value);
  const order = beside instanceof Cell ? beside.field.dateOrder : undefined;
  const isDotted = order === "mdy" && text.includes(".");
  const date =
    (isDotted ? undefined : plainDate(text)) ??
    (order && readDate(text)?.[order]) ??
    plainDate(/^\d{4}$/.test(text) ? `${text}-01` : text.replace(/[T ]\d\d$/, "$&:00"));
  if (date) return date;
  throw new CsvuError(`${quoted(text)} is used as a date`, {
    hint: 'write it as in "2024-01-31", or read it with date(x, "%d/%m/%Y")',
  });
}
