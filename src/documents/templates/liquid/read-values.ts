// Reads template values as numbers and dates. A cell follows its column's format, and other text is parsed by itself.
import { CsvuError, errorAt, quoted } from "../../../core/diagnostics/index.js";
import type { Row } from "../../../core/table/index.js";
import {
  DateColumn,
  Decimal,
  isMissing,
  NumberColumn,
  readDate,
  readMonthOrTime,
  readNumber,
  TotalCurrencies,
  type DateValue,
} from "../../../core/values/index.js";
import { ExactNumber, Cell, textOf, type Field } from "./values.js";

const columns = new WeakMap<Field, { numbers?: NumberColumn; dates?: DateColumn }>();

function columnsOf(field: Field): { numbers?: NumberColumn; dates?: DateColumn } {
  if (!columns.has(field)) columns.set(field, {});
  return columns.get(field)!;
}

function numbersOf(field: Field): NumberColumn {
  return (columnsOf(field).numbers ??= new NumberColumn(field.table, field.index));
}

function datesOf(field: Field): DateColumn {
  return (columnsOf(field).dates ??= new DateColumn(field.table, field.index));
}

/** The parts of a row that a column needs to report an error about a cell. */
function rowOf({ text, place }: Cell): Row {
  const { file, line } = place();
  return { file, line, text: () => text, texts: () => [text] } as unknown as Row;
}

/** In a column of text, `NA` is a word. */
export function isAbsent(value: unknown): boolean {
  if (value instanceof Cell) {
    const { kind, missing } = value.field.table.header.reading(value.field.index);
    return kind === "text" && !missing ? value.text.trim() === "" : isMissing(value.text, missing);
  }
  return !Array.isArray(value) && isMissing(textOf(value));
}

/** Whether it is a number itself, rather than text that may read as one. */
export function isNumber(value: unknown): boolean {
  return typeof value === "number" || value instanceof ExactNumber;
}

/** An error about a value, at its line if it is a cell. `fault` is a phrase such as "is not a number". */
export function valueError(value: unknown, fault: string, hint: string): CsvuError {
  const shown = Array.isArray(value) ? "a list" : quoted(textOf(value));
  if (!(value instanceof Cell)) return new CsvuError(`${shown} ${fault}`, { hint });
  const { table, index } = value.field;
  return errorAt(value.place(), `${shown} in field ${quoted(table.header.names[index]!)} ${fault}`, { hint });
}

/** Undefined if the value is not a number. An ambiguous number is an error. */
export function asNumber(value: unknown): Decimal | undefined {
  if (value instanceof ExactNumber) return value.exact;
  if (typeof value === "number") return Number.isFinite(value) ? Decimal.of(value) : undefined;
  if (value instanceof Cell) {
    const column = numbersOf(value.field);
    const kind = column.parseText(value.text);
    if (kind === "unclear") throw column.error(rowOf(value));
    return kind === "number" ? column.exact : undefined;
  }
  const text = Array.isArray(value) ? "" : textOf(value);
  const readings = readNumber(text);
  if (!readings) return undefined;
  if (readings["."] && readings[","] && text.includes(",")) {
    throw valueError(value, "can be read in two ways", "write it with a decimal point and no thousands mark");
  }
  return Decimal.of((readings["."] ?? readings[","])!);
}

/** Undefined if the value is not a date. An ambiguous date is an error. */
export function asDate(value: unknown): DateValue | undefined {
  if (value instanceof Cell) {
    const column = datesOf(value.field);
    const kind = column.parseText(value.text);
    if (kind === "unclear") throw column.error(rowOf(value));
    return kind === "date" ? column.value : undefined;
  }
  const { usual, dmy, mdy } = (Array.isArray(value) ? undefined : readDate(textOf(value))) ?? {};
  if (!usual && dmy && mdy && dmy.day !== mdy.day) {
    throw valueError(value, "could have the day or the month first", "write it as YYYY-MM-DD");
  }
  return usual ?? dmy ?? mdy ?? (Array.isArray(value) ? undefined : readMonthOrTime(textOf(value)));
}

function refuse(value: unknown, kind: "number" | "date"): never {
  if (isAbsent(value)) {
    throw valueError(value, `is missing where a ${kind} is needed`, "fill it in, or test for it with an if tag");
  }
  if (!(value instanceof Cell)) throw valueError(value, `is not a ${kind}`, "correct the template or the value");
  throw (kind === "number" ? numbersOf : datesOf)(value.field).error(rowOf(value));
}

export function requireNumber(value: unknown): Decimal {
  return asNumber(value) ?? refuse(value, "number");
}

/** The numbers of a total, which must not be in two currencies. */
export function requireAmounts(values: readonly unknown[]): Decimal[] {
  const currencies = new TotalCurrencies(new Map());
  return values.map((value) => {
    const number = requireNumber(value);
    const column = value instanceof Cell ? numbersOf(value.field) : undefined;
    if (column?.currency === undefined) return number;
    column.amountPlace = (value as Cell).place();
    currencies.check(0, column);
    return number;
  });
}

export function requireDate(value: unknown): DateValue {
  return asDate(value) ?? refuse(value, "date");
}

export function requireInteger(value: unknown, least: number, most: number): number {
  const number = requireNumber(value).toNumber();
  if (Number.isInteger(number) && number >= least && number <= most) return number;
  throw valueError(value, "is out of range", `give a whole number from ${least} to ${most}`);
}
