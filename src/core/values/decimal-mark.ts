// The decimal mark that computed numbers are written with.
import type { DecimalMark, Field, Table } from "../table/index.js";

/** The decimal mark of the cells around a computed number. `index` is the field that it goes to or comes from, if any. */
export function surroundingMark(table: Table, index?: number): DecimalMark | undefined {
  const own = table.decimalMark ?? (index === undefined ? undefined : table.header.reading(index).decimalMark);
  if (own) return own;
  if (!fileMarks.has(table)) fileMarks.set(table, fileMark(table));
  return fileMarks.get(table);
}

const fileMarks = new WeakMap<Table, DecimalMark | undefined>();

function fileMark({ header }: Table): DecimalMark | undefined {
  const readings = header.indexes().map((other) => header.reading(other));
  const borrowed = readings.map((reading) => reading.borrowMark?.()).find(Boolean);
  // A column with a stray text lends its mark to no other's cells, but it does show how the file spells numbers.
  const shown = new Set(readings.flatMap((reading) => (reading.kind === "number" && reading.decimalMark) || []));
  return borrowed?.mark ?? (shown.size === 1 ? [...shown][0] : undefined);
}

/** The mark of computed numbers: a point, except in place, where they are spelled like the file's own. */
export function outputMark(table: Table, index?: number): DecimalMark {
  return (table.inPlace && surroundingMark(table, index)) || ".";
}

/** The field for what `outputNumberFormatter` writes. */
export function outputNumberField(table: Table, name: string, index?: number): Field {
  return { name, reading: () => ({ decimalMark: outputMark(table, index) }) };
}

/** Formats computed numbers for the output: as they are, or in place with the file's decimal mark. */
export function outputNumberFormatter(table: Table, index?: number): (plain: string) => string {
  return outputMark(table, index) === "," ? (plain) => plain.replace(".", ",") : (plain) => plain;
}
