// Reads the cells of the fields in the option `types` as values, by the same rules as the commands.
import { errorAt, quoted, type CsvuError } from "../../core/diagnostics/index.js";
import type { Reading, Row } from "../../core/table/index.js";
import { DateColumn, Decimal, NumberColumn, POWERS_OF_TEN, isMissing, isoDate } from "../../core/values/index.js";
import type { ColumnOwner } from "../../core/values/index.js";
import type { Column } from "./record-maker.js";
import type { FieldType } from "./types.js";

type CellReader = NonNullable<Column["read"]>;
type MakeReader = (table: ColumnOwner, index: number, reading: Reading) => CellReader;

const EXPONENT = /\de[-+]?\d/i;

function misfit(table: ColumnOwner, index: number, row: Row, fault: string, hint: string): CsvuError {
  const cell = `${quoted(row.text(index))} in field ${quoted(table.header.names[index]!)}`;
  return errorAt(row, `${cell} ${fault}`, { hint });
}

function tooLarge({ table, index }: NumberColumn, row: Row): CsvuError {
  const hint = 'give the field the type "bigint" or "string"';
  return misfit(table, index, row, "is past 2^53, where a number loses digits", hint);
}

/** Reads a cell that must be a whole number or missing, and says whether it is a number. */
function readWhole(column: NumberColumn, row: Row, { decimalMark }: Reading): boolean {
  if (!column.read(row)) return false;
  const { table, index, long, units, scale } = column;
  if (scale === 0) return true;
  // Where no cell has shown the mark, 1.000 among integers is at least as likely a thousand as one.
  if (scale === 3 && !decimalMark && /(?<!\d)[1-9]\d{0,2}[.,]\d{3}(?!\d)/.test(row.text(index)))
    throw misfit(table, index, row, "can be read in two ways", 'give the option decimalMark: "." or ","');
  if (long ? long.round(0).compare(long) === 0 : units % POWERS_OF_TEN[scale]! === 0) return true;
  throw misfit(table, index, row, "is not an integer", 'correct the cell, or give the field the type "number"');
}

const integers: MakeReader = (table, index, reading) => {
  const column = new NumberColumn(table, index, reading);
  return (row) => {
    if (!readWhole(column, row, reading)) return null;
    const { value } = column;
    if (Number.isSafeInteger(value)) return value;
    throw tooLarge(column, row);
  };
};

const bigints: MakeReader = (table, index, reading) => {
  const column = new NumberColumn(table, index, reading);
  return (row) => (readWhole(column, row, reading) ? column.exact.round(0).units : null);
};

const numbers: MakeReader = (table, index, reading) => {
  const column = new NumberColumn(table, index, reading);
  // A cell with an exponent is a measurement, and does not claim every digit.
  const keepsDigits = (value: number, row: Row): boolean =>
    Number.isFinite(value) && (EXPONENT.test(row.text(index)) || Decimal.of(value).compare(column.exact) === 0);
  return (row) => {
    if (!column.read(row)) return null;
    const { value } = column;
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || keepsDigits(value, row)) return value;
    throw tooLarge(column, row);
  };
};

const booleans: MakeReader = (table, index, { missing }) => {
  return (row) => {
    const word = row.text(index).trim().toLowerCase();
    if (isMissing(word, missing)) return null;
    if (word === "true" || word === "false") return word === "true";
    throw misfit(table, index, row, "is not true or false", "correct the cell, or read other words with a mutator");
  };
};

function dates(kind: "date" | "month" | "time"): MakeReader {
  return (table, index, reading) => {
    const column = new DateColumn(table, index, { ...reading, kind });
    return (row) => {
      const date = column.date(row);
      return date ? isoDate(date) : null;
    };
  };
}

const READERS: Record<Exclude<FieldType, "string">, MakeReader> = {
  integer: integers,
  bigint: bigints,
  number: numbers,
  boolean: booleans,
  date: dates("date"),
  datetime: dates("date"),
  month: dates("month"),
  time: dates("time"),
};

export const FIELD_TYPES: readonly string[] = ["string", ...Object.keys(READERS)];

/** `table` has the names that the records have, and the readings of the input. */
export function typedColumn(table: ColumnOwner, index: number, type: FieldType): Column {
  const name = table.header.names[index]!;
  const reading = table.header.reading(index);
  const { missing } = reading;
  // Among words `NA` is a word, unless the option `missing` lists it.
  if (type === "string")
    return { name, index, convert: (text) => (text === "" || (missing && isMissing(text, missing)) ? null : text) };
  const read = READERS[type](table, index, reading);
  return {
    name,
    index,
    read(row) {
      try {
        return read(row);
      } catch (error) {
        throw Object.assign(error as CsvuError, { field: name });
      }
    },
  };
}
