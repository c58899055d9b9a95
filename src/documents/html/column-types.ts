// Finds each column's type from all its cells, and gives its sort keys.
import { errorAt, quoted, type CsvuError } from "../../core/diagnostics/index.js";
import type { Row, Table } from "../../core/table/index.js";
import {
  DateColumn,
  Decimal,
  NumberColumn,
  instantOf,
  isMissing,
  readDate,
  sampleNumbers,
} from "../../core/values/index.js";
import type { ColumnStore } from "./column-store.js";
import { keysOf } from "./view.js";

export const COLUMN_TYPES = ["number", "date", "time", "text"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

type Value = number | Decimal;

interface Reader {
  parse(row: Row): "number" | "date" | "time" | "missing" | "text" | "unclear";
  /** The value of the cell that was parsed last. */
  value(): Value;
  error(row: Row): CsvuError;
}

function numberReader(table: Table, index: number): Reader {
  const column = new NumberColumn(table, index);
  return {
    parse: (row) => column.parse(row),
    value: () => column.long ?? column.value,
    error: (row) => column.error(row),
  };
}

function dateReader(table: Table, index: number): Reader {
  const column = new DateColumn(table, index);
  return {
    parse: (row) => column.parse(row),
    value: () => instantOf(column.value!),
    error: (row) => column.error(row),
  };
}

function timeReader(table: Table, index: number): Reader {
  let instant = 0;
  return {
    parse(row) {
      const text = row.text(index);
      if (isMissing(text)) return "missing";
      // A time without a date is read as that time on a fixed date.
      const date = readDate(`2000-01-01 ${text.trim()}`)?.usual;
      if (!date) return "text";
      instant = instantOf(date);
      return "time";
    },
    value: () => instant,
    error: (row) =>
      errorAt(row, `${quoted(row.text(index))} in field ${quoted(table.header.names[index]!)} is not a time`, {
        hint: "write it as 14:30 or 2:30 PM, or give another --type",
      }),
  };
}

const READERS = { number: numberReader, date: dateReader, time: timeReader };

function compareValues(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  const exact = (value: Value): Decimal => (typeof value === "number" ? Decimal.of(value) : value);
  return exact(a).compare(exact(b));
}

interface ParsedColumn {
  readonly values: readonly (Value | undefined)[];
  /** Why a cell could not be read, and whether it is of another type or only `unclear`. */
  readonly failure?: { readonly kind: "text" | "unclear"; readonly error: CsvuError } | undefined;
}

function readOnce(store: ColumnStore, index: number, reader: Reader): ParsedColumn {
  const values: (Value | undefined)[] = [];
  let failure: ParsedColumn["failure"];
  for (const row of store.rows(index)) {
    const kind = reader.parse(row);
    if (kind === "text") return { values, failure: { kind, error: reader.error(row) } };
    if (kind === "unclear") failure ??= { kind, error: reader.error(row) };
    else values.push(kind === "missing" ? undefined : reader.value());
  }
  return { values, failure };
}

function read(store: ColumnStore, index: number, reader: Reader): ParsedColumn {
  const first = readOnce(store, index, reader);
  // A later cell may have shown the reader the column's date order or decimal mark.
  return first.failure?.kind === "unclear" ? readOnce(store, index, reader) : first;
}

/** The keys of a column whose type the user gave; undefined for text. A cell that does not fit is an error. */
export function declaredKeys(store: ColumnStore, index: number, type: ColumnType): number[] | undefined {
  if (type === "text") return undefined;
  const { values, failure } = read(store, index, READERS[type](store.table, index));
  if (failure) throw failure.error;
  return keysOf(values, compareValues);
}

/**
 * The keys of a column of numbers, dates or times; undefined for text. Cells that can be read in two ways are an error
 * if the rows are `sorted` by them, and otherwise text, with a warning.
 */
export function detectedKeys(store: ColumnStore, index: number, sorted: boolean): number[] | undefined {
  for (const type of ["number", "date", "time"] as const) {
    if (type === "number" && sampleNumbers(store.table, index).textual) continue;
    const { values, failure } = read(store, index, READERS[type](store.table, index));
    if (!failure) return values.some((value) => value !== undefined) ? keysOf(values, compareValues) : undefined;
    if (failure.kind === "text") continue;
    if (sorted) throw failure.error;
    store.table.notes.warn(`a field is taken as text, since ${failure.error.message}`, failure.error);
    break;
  }
  return undefined;
}
