// Finds the SQLite type that holds all of a column's cells exactly, and the values to bind for them.
import type { Batch, Field, Row } from "../../../core/table/index.js";
import { CellKind, Decimal, type NumberColumn } from "../../../core/values/index.js";
import { storedBatches } from "../../../support/duckdb/index.js";
import type { Codec } from "../../encodings.js";
import { TEXT, isNullCell, type OutputColumn, type TypingSetup } from "../../output/typing/column.js";
import type { HeldTable } from "../../output/typing/meaning.js";
import { blobOf, isBlobText } from "./blobs.js";

export type Parameter = null | number | bigint | string | Buffer;

export interface StoredColumn {
  readonly type: "INTEGER" | "REAL" | "BOOLEAN" | "TEXT" | "BLOB";
  /** Puts the value for each row of the batch into `values`, from `first` on and `step` apart. */
  bind(batch: Batch, values: Parameter[], first: number, step: number, codec: Codec): void;
}

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i;
const INTEGER = /^(?:0|-?[1-9]\d{0,18})$/;
/** A double holds any number of so many digits. */
const SAFE_DIGITS = 15;
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function isInteger(text: string): boolean {
  return INTEGER.test(text) && (text.length < 19 || BigInt.asIntN(64, BigInt(text)) === BigInt(text));
}

function isReal(text: string): boolean {
  return NUMBER.test(text) && Decimal.of(text).fitsDouble;
}

/** The package rounds a number that is very near a whole one. The column's type makes a number of the text again. */
function real(value: number): Parameter {
  const fraction = value - Math.floor(value);
  return fraction > 0 && fraction < Number.EPSILON ? String(value) : value;
}

/** The package cuts a string at NUL, so such a text goes as bytes in the database's encoding, which the statement casts back. */
function text(cell: string, codec: Codec): Parameter {
  return cell.includes("\0") ? codec.encode(cell)! : cell;
}

const PARAMETERS: Readonly<Record<StoredColumn["type"], (cell: string, codec: Codec) => Parameter>> = {
  INTEGER: (cell) => (cell.length > SAFE_DIGITS ? BigInt(cell) : Number(cell)),
  REAL: (cell) => real(Number(cell)),
  BOOLEAN: (cell) => (cell === "true" ? 1 : 0),
  TEXT: text,
  BLOB: blobOf,
};

type CellReader = (row: Row) => string | null;

function cellReader(index: number, { value, isPlain }: OutputColumn, isNull: (row: Row) => boolean): CellReader {
  return (row) => (isNull(row) ? null : value && !isPlain?.(row) ? value(row) : row.text(index));
}

function cellByCell(type: StoredColumn["type"], read: CellReader): StoredColumn {
  const parameter = PARAMETERS[type];
  return {
    type,
    bind(batch, values, first, step, codec) {
      for (let at = 0, { length } = batch; at < length; at++) {
        const cell = read(batch.at(at));
        values[first + at * step] = cell === null ? null : parameter(cell, codec);
      }
    },
  };
}

/** Both operands of the division are exact, so it gives the double that is nearest to the cell. */
function byVectors(type: "INTEGER" | "REAL", numbers: NumberColumn, read: CellReader): StoredColumn {
  return {
    type,
    bind(batch, values, first, step, codec) {
      const { units, scale, kinds, length } = numbers.vector(batch);
      for (let at = 0; at < length; at++) {
        const kind = kinds[at];
        const cell = kind === CellKind.odd ? read(batch.at(at)) : null;
        if (kind === CellKind.odd || kind === CellKind.missing)
          values[first + at * step] = cell === null ? null : PARAMETERS[type](cell, codec);
        else values[first + at * step] = real(units[at]! / POWERS[scale]!);
      }
    },
  };
}

function every(held: HeldTable, read: CellReader, fits: (cell: string) => boolean): boolean {
  for (const row of held.rows) {
    const cell = read(row);
    if (cell !== null && !fits(cell)) return false;
  }
  return true;
}

/** Undefined if neither type holds every number. Those in a vector are short enough for both. */
function numberType(
  held: HeldTable,
  { numbers, type }: OutputColumn,
  read: CellReader,
): "INTEGER" | "REAL" | undefined {
  let [areIntegers, areReals] = [type === "integer" || !numbers, true];
  for (const batch of storedBatches(held.rows)) {
    const vector = numbers?.vector(batch);
    if (vector?.scale) areIntegers = false;
    for (let at = 0; vector?.odd !== 0 && at < batch.length; at++) {
      const cell = !vector || vector.kinds[at] === CellKind.odd ? read(batch.at(at)) : null;
      if (cell === null) continue;
      areIntegers &&= isInteger(cell);
      areReals &&= isReal(cell);
    }
  }
  return areIntegers ? "INTEGER" : areReals ? "REAL" : undefined;
}

const STORED_TYPES: Readonly<Record<string, readonly [StoredColumn["type"], (cell: string) => boolean]>> = {
  BIGINT: ["INTEGER", isInteger],
  DOUBLE: ["REAL", isReal],
  BLOB: ["BLOB", isBlobText],
};

function storedColumn(
  held: HeldTable,
  index: number,
  column: OutputColumn,
  field: Field,
  setup: TypingSetup,
): StoredColumn {
  const { storedAs, storedType = "" } = field;
  // An input that has nulls tells them from empty strings.
  const tellsNull =
    column.type === "string" && (storedAs === "string" || storedType === "BLOB" || storedType === "VARCHAR");
  const isNull = (row: Row): boolean => (tellsNull ? row.isNull(index) : isNullCell(row, index, setup));
  const spelling = cellReader(index, TEXT, isNull);
  const read = cellReader(index, column, isNull);
  const [stored, fits] = STORED_TYPES[storedType] ?? [];
  if (stored && !held.header.reading(index).missing && every(held, spelling, fits!))
    return cellByCell(stored, spelling);
  if (column.type === "boolean" && every(held, read, (cell) => cell === "true" || cell === "false"))
    return cellByCell("BOOLEAN", read);
  if (!["integer", "number", "percent"].includes(column.type)) return cellByCell("TEXT", read);
  const type = numberType(held, column, read);
  if (!type) return cellByCell("TEXT", (row) => (read(row) === null ? null : spelling(row)));
  return column.numbers ? byVectors(type, column.numbers, read) : cellByCell(type, read);
}

/** SQLite has no dates either, so a string that looks like one keeps its spelling. */
export function keepingStrings(field: Field): Field {
  return field.storedAs === "string" ? { ...field, storedAs: "text" } : field;
}

export function storedColumns(held: HeldTable, fields: readonly Field[], setup: TypingSetup): StoredColumn[] {
  return held.columns().map((column, index) => storedColumn(held, index, column, fields[index]!, setup));
}
