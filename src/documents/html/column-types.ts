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
  surveyNumbers,
} from "../../core/values/index.js";
import type { HeldColumns } from "./column-store.js";
import { keysOf } from "./view.js";

export const COLUMN_TYPES = ["number", "date", "time", "text"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

type Value = number | Decimal;

interface Reader {
  parse(row: Row): "number" | "date" | "time" | "missing" | "text" | "unclear";
  /** Of the cell that was parsed last. */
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
      // A time alone is read as the time of some date.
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

interface Reading {
  readonly values: readonly (Value | undefined)[];
  /** Why a cell could not be read, and whether it is of another type or only `unclear`. */
  readonly fault?: { readonly kind: "text" | "unclear"; readonly error: CsvuError } | undefined;
}

function readOnce(held: HeldColumns, index: number, reader: Reader): Reading {
  const values: (Value | undefined)[] = [];
  let fault: Reading["fault"];
  for (const row of held.rows(index)) {
    const kind = reader.parse(row);
    if (kind === "text") return { values, fault: { kind, error: reader.error(row) } };
    if (kind === "unclear") fault ??= { kind, error: reader.error(row) };
    else values.push(kind === "missing" ? undefined : reader.value());
  }
  return { values, fault };
}

function read(held: HeldColumns, index: number, reader: Reader): Reading {
  const first = readOnce(held, index, reader);
  // A later cell may have shown the reader the column's date order or decimal mark.
  return first.fault?.kind === "unclear" ? readOnce(held, index, reader) : first;
}

/** The keys of a column whose type the user gave; undefined for text. A cell that does not fit is an error. */
export function declaredKeys(held: HeldColumns, index: number, type: ColumnType): number[] | undefined {
  if (type === "text") return undefined;
  const { values, fault } = read(held, index, READERS[type](held.table, index));
  if (fault) throw fault.error;
  return keysOf(values, compareValues);
}

/**
 * The keys of a column of numbers, dates or times; undefined for text. Cells that can be read in two ways are an error
 * if the rows are `sorted` by them, and otherwise text, with a warning.
 */
export function detectedKeys(held: HeldColumns, index: number, sorted: boolean): number[] | undefined {
  for (const type of ["number", "date", "time"] as const) {
    if (type === "number" && surveyNumbers(held.table, index).textual) continue;
    const { values, fault } = read(held, index, READERS[type](held.table, index));
    if (!fault) return values.some((value) => value !== undefined) ? keysOf(values, compareValues) : undefined;
    if (fault.kind === "text") continue;
    if (sorted) throw fault.error;
    held.table.notes.warn(`a field is taken as text, since ${fault.error.message}`, fault.error);
    break;
  }
  return undefined;
}
