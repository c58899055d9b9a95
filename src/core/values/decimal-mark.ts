// What a table's first rows say about its columns of numbers.
import type { DecimalMark, Field, Table } from "../table/index.js";
import { isMissing } from "./missing.js";
import { isIpAddress, onlyPossibleMark, readNumber } from "./number-syntax.js";

interface NumberSample {
  /** Whether the column has numbers, and no fewer of them than other texts. */
  readonly numeric: boolean;
  /** Whether it has more other texts than numbers. An empty column is neither. */
  readonly textual: boolean;
  /** Taken from the first cell that allows only one decimal mark. */
  readonly mark: DecimalMark | undefined;
  /** Whether some cell has that mark as its decimal mark, and not just the other as a thousands mark. */
  readonly hasDecimals: boolean;
}

const surveys = new WeakMap<Table, NumberSample[]>();

function survey(table: Table, index: number): NumberSample {
  let balance = 0;
  let numbers = 0;
  let mark: DecimalMark | undefined;
  let hasDecimals = false;
  for (const row of table.sample) {
    const text = row.text(index);
    if (isMissing(text)) continue;
    const readings = /^\d+$/.test(text) ? null : isIpAddress(text) ? undefined : readNumber(text);
    balance += readings === undefined ? -1 : 1;
    if (readings !== undefined) numbers++;
    if (readings) mark ??= onlyPossibleMark(readings);
    if (readings && mark) hasDecimals ||= readings[mark]?.includes(".") ?? false;
  }
  return { numeric: numbers > 0 && balance >= 0, textual: balance < 0, mark, hasDecimals };
}

export function sampleNumbers(table: Table, index: number): NumberSample {
  let known = surveys.get(table);
  if (!known) surveys.set(table, (known = []));
  return (known[index] ??= survey(table, index));
}

const tableMarks = new WeakMap<Table, DecimalMark | undefined>();

/** The decimal mark on which the table's columns of numbers agree, if they have one. */
export function tableDecimalMark(table: Table): DecimalMark | undefined {
  if (!tableMarks.has(table)) {
    const columns = table.header.indexes().map((index) => sampleNumbers(table, index));
    const proving = columns.filter((column) => column.numeric && column.mark);
    // IDs like 12.345.678 look like thousands, so real decimals take priority.
    const withDecimals = proving.filter((column) => column.hasDecimals);
    const marks = new Set((withDecimals.length > 0 ? withDecimals : proving).map(({ mark }) => mark));
    tableMarks.set(table, marks.size === 1 ? [...marks][0] : undefined);
  }
  return tableMarks.get(table);
}

/** The decimal mark of the cells around a computed number. `index` is the field that it goes to or comes from, if any. */
function surroundingMark(table: Table, index?: number): DecimalMark | undefined {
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

const LIKE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Beside decimal commas, the next command takes the point of a computed `1.125` for a thousands mark. */
export function warnIfLikeThousands(table: Table, plain: string): void {
  if (plain[plain.length - 4] !== "." || surroundingMark(table) !== ",") return;
  if (!LIKE_THOUSANDS.test(plain)) return;
  const remedy = "reformat --number plain first gives all fields a point";
  const message = `beside decimal commas, a later command may read the result ${plain} as thousands; ${remedy}`;
  table.notes.warn(message, { file: table.name }, "like thousands");
}

/** Formats computed numbers for the output: as they are, or in place with the file's decimal mark. */
export function outputNumberFormatter(table: Table, index?: number): (plain: string) => string {
  return outputMark(table, index) === "," ? (plain) => plain.replace(".", ",") : (plain) => plain;
}
