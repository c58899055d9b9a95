// Gives each column's sort keys, by its final reading or by the type that the user gave.
import type { Reading, Row, ValueKind } from "../../core/table/index.js";
import { DateColumn, Decimal, NumberColumn, instantOf, type DateValue } from "../../core/values/index.js";
import type { ColumnStore } from "./column-store.js";
import { keysOf } from "./view.js";

export const COLUMN_TYPES = ["number", "date", "time", "text"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

type Value = number | Decimal;

function compareValues(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const exact = (value: Value): Decimal => (typeof value === "number" ? Decimal.of(value) : value);
  return exact(a).compare(exact(b));
}

/** In milliseconds. A double has no room for finer parts. */
function exactInstant(date: DateValue): Value {
  const whole = instantOf({ ...date, fraction: "" }) + Number(date.fraction.slice(0, 3).padEnd(3, "0"));
  return date.fraction.length <= 3 ? whole : Decimal.of(whole).plus(Decimal.of(`0.${date.fraction.slice(3)}`));
}

function keysAs(kind: ValueKind, store: ColumnStore, index: number, reading: Reading): number[] {
  const numbers = new NumberColumn(store.table, index, reading);
  const dates = new DateColumn(store.table, index, { ...reading, kind });
  const valueOf = (row: Row): Value | undefined => {
    if (kind === "number") return numbers.read(row) ? (numbers.long ?? numbers.value) : undefined;
    return dates.date(row) && exactInstant(dates.value!);
  };
  return keysOf(Array.from(store.rows(index), valueOf), compareValues);
}

/** The keys of a column whose type the user gave; undefined for text. A cell that does not fit is an error. */
export function declaredKeys(
  store: ColumnStore,
  index: number,
  reading: Reading,
  type: ColumnType,
): number[] | undefined {
  if (type === "text") return undefined;
  return keysAs(type === "date" && reading.kind === "month" ? "month" : type, store, index, reading);
}

/**
 * The keys of a column of numbers, dates, months or times; undefined for text. Cells that can be read in two ways are an
 * error if the rows are `sorted` by them, and otherwise text, with a warning.
 */
export function detectedKeys(
  store: ColumnStore,
  index: number,
  reading: Reading,
  sorted: boolean,
): number[] | undefined {
  const { kind, isUniform, isCodes, ambiguity } = reading;
  if (ambiguity && sorted) throw ambiguity;
  if (ambiguity) store.table.notes.warn(`a field is taken as text, since ${ambiguity.message}`, ambiguity);
  if (ambiguity || !isUniform || kind === undefined || kind === "text" || kind === "boolean") return undefined;
  if (isCodes) {
    const numbers = new NumberColumn(store.table, index, reading);
    for (const row of store.rows(index)) if (numbers.parse(row) === "unclear") return undefined;
  }
  return keysAs(kind, store, index, reading);
}
