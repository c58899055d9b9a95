// Respells a column's cells for DuckDB, and finds the SQL type that holds them all exactly.
import { bytes } from "../../../core/kernel/index.js";
import type { Batch, Cell, Row } from "../../../core/table/index.js";
import {
  CellKind,
  Decimal,
  Shape,
  cellShapes,
  hasOnly,
  isMissingCell,
  isoDate,
  setIsoDate,
  writeScaled,
  SHORT_NUMBER_BYTES,
  type DateValue,
  type CellShapes,
  type NumberColumn,
  type ShapeSummary,
} from "../../../core/values/index.js";
import { NumberRange } from "../../../support/duckdb/index.js";
import type { OutputColumn } from "../../output/typing/column.js";
import { plainNumber } from "../../output/typing/meaning.js";

/** Up to here, a decimal is stored in 64 bits, which every reader of Parquet knows. */
const SHORT_WIDTH = 18;
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d{1,3})?$/i;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

export type RowVisitor = (row: Row, at: number) => void;

export interface Encoder {
  /** Changes the cells that can give no note or error, and returns what changes the others. Absent if none changes. */
  encode?(batch: Batch): RowVisitor | undefined;
  /** Asked after the last row. Undefined if the cells need another encoder. */
  type(): string | undefined;
  /** Set if the cells keep their decimal commas, which DuckDB must replace. */
  readonly hasCommas?: boolean;
}

const TEXT_ENCODER: Encoder = { type: () => "VARCHAR" };

/** The column, and whether its empty cells are strings unless they are null, as under `--null`. */
export interface Target extends OutputColumn {
  readonly index: number;
  readonly hasEmptyStrings: boolean;
  /** Those of all its cells. */
  readonly shapes: ShapeSummary;
}

function forValues({ index, hasEmptyStrings }: Target, visit: (row: Row) => void): RowVisitor {
  return (row) => {
    if (!(hasEmptyStrings ? row.isNull(index) : row.isEmpty(index))) visit(row);
  };
}

/** The shapes of the batch's cells, if these are all `plain` or null. */
function shapesIfPlain(batch: Batch, column: Target, plain: number): CellShapes | undefined {
  if (plain === 0) return undefined;
  const shapes = cellShapes(batch, column.index);
  return arePlain(shapes, column, plain) ? shapes : undefined;
}

function arePlain(shapes: ShapeSummary, { hasEmptyStrings }: Target, plain = 0): boolean {
  return plain !== 0 && hasOnly(shapes, plain) && !(hasEmptyStrings && shapes.all & Shape.emptyString);
}

function numberType(range: NumberRange): string {
  return range.type(range.digits <= SHORT_WIDTH ? SHORT_WIDTH : undefined);
}

function numberEncoder(column: Target): Encoder {
  const { shapes, numbers } = column;
  if (!arePlain(shapes, column, numbers?.plainShapes)) return new NumberEncoder(column);
  const range = new NumberRange();
  range.addShapes(shapes);
  return { type: () => numberType(range), hasCommas: (shapes.all & Shape.comma) !== 0 };
}

/** Sets the cell to its value, and returns that. */
function respell(row: Row, { index, value }: Target): Cell {
  if (!value) return row.text(index);
  const cell = value(row);
  row.set(index, cell);
  return cell;
}

/** Whether the bytes are a minus and digits, leaving aside the byte at `mark`. */
function isDigits(start: number, end: number, mark: number): boolean {
  const heap = bytes;
  for (let at = heap[start] === MINUS ? start + 1 : start; at < end; at++)
    if ((heap[at]! - ZERO) >>> 0 > 9 !== (at === mark)) return false;
  return true;
}

/** Most numbers are plain already, or are so with a point for their comma. Returns whether this one now is. */
function keepDigits(row: Row, index: number, scale: number): boolean {
  const start = row.start(index);
  const end = row.end(index);
  if (scale === 0) return isDigits(start, end, -1);
  const mark = end - 1 - scale;
  if (mark <= start || !isDigits(start, end, mark)) return false;
  if (bytes[mark] !== COMMA) return bytes[mark] === POINT;
  row.copy(index, row, index);
  bytes[row.end(index) - 1 - scale] = POINT;
  return true;
}

class NumberEncoder implements Encoder {
  private readonly range = new NumberRange();
  private areNumbers = true;
  private fitsDouble = true;

  constructor(private readonly column: Target) {}

  encode(batch: Batch): RowVisitor | undefined {
    const { column } = this;
    const { index, numbers } = column;
    if (!numbers) return forValues(column, (row) => this.measure(respell(row, column)));
    const shapes = shapesIfPlain(batch, column, numbers.plainShapes & ~Shape.comma);
    if (shapes) return void this.range.addShapes(shapes);
    const vector = numbers.vector(batch);
    const { kinds, scales, length } = vector;
    this.range.addVector(vector);
    let odd: Uint8Array | undefined;
    for (let at = 0; at < length; at++) {
      const row = batch.at(at);
      if (kinds[at] === CellKind.missing) row.set(index, null);
      else if (kinds[at] === CellKind.odd || !keepDigits(row, index, scales[at]!))
        (odd ??= new Uint8Array(length))[at] = 1;
    }
    if (!odd) return undefined;
    return (row, at) => {
      if (odd[at]) this.encodeOdd(row, numbers);
    };
  }

  private encodeOdd(row: Row, numbers: NumberColumn): void {
    const { index } = this.column;
    if (!numbers.read(row)) return row.set(index, null);
    if (numbers.pastDouble) {
      const text = plainNumber(numbers, row);
      row.set(index, text);
      return this.measure(text);
    }
    if (numbers.long) {
      this.range.add(numbers.long);
      return keepDigits(row, index, numbers.scale) ? undefined : row.set(index, plainNumber(numbers, row));
    }
    this.range.addShort(numbers.units, numbers.scale);
    const { edits } = row.backing;
    edits.reserve(SHORT_NUMBER_BYTES);
    const start = edits.next;
    row.point(index, start, (edits.next = writeScaled(numbers.units, numbers.scale, start, POINT)));
  }

  type(): string | undefined {
    const type = numberType(this.range);
    return !this.areNumbers || (type === "DOUBLE" && !this.fitsDouble) ? undefined : type;
  }

  private measure(text: Cell): void {
    if (text === null || !(this.areNumbers &&= NUMBER.test(text))) return;
    const exact = Decimal.of(text);
    this.range.add(exact);
    if (text.length > 15 || /e/i.test(text)) this.fitsDouble &&= exact.fitsDouble;
  }
}

/** Sets the cell to its date in ISO form, and returns that date. */
function respellDate(row: Row, { index, dates }: Target): DateValue | undefined {
  const date = dates!.date(row);
  if (!date) row.set(index, null);
  else if (date.only === "time") row.set(index, isoDate(date));
  else setIsoDate(row, index, date);
  return date;
}

/** A time with no offset is no instant, so it cannot share a column with those that are. */
function clockEncoder(column: Target, type: "TIME" | "TIMESTAMP"): Encoder {
  let [digits, hasLocal, hasOffset, fitsNanoseconds, areClocks] = [0, false, false, true, true];
  const encode = (row: Row): void => {
    const date = respellDate(row, column);
    if (!date) return;
    if (date.second === 60) areClocks = false;
    if (date.fraction.length > digits) digits = Math.max(digits, date.fraction.search(/0*$/));
    if (date.offset) hasOffset = true;
    else hasLocal = true;
    fitsNanoseconds &&= date.year >= 1678 && date.year < 2262;
  };
  return {
    encode: () => forValues(column, encode),
    type() {
      if (!areClocks) return undefined;
      if (hasOffset) return type === "TIMESTAMP" && !hasLocal && digits <= 6 ? "TIMESTAMPTZ" : undefined;
      if (digits <= 6) return type;
      return type === "TIMESTAMP" && digits <= 9 && fitsNanoseconds ? "TIMESTAMP_NS" : undefined;
    },
  };
}

function simpleEncoder(column: Target, type: string): Encoder {
  const { index, value, isPlain } = column;
  if (arePlain(column.shapes, column, column.plainShapes)) return { type: () => type };
  let hasEmptyString = false;
  const encode = (row: Row): void => {
    if (value && !isPlain?.(row)) {
      if (column.dates) respellDate(row, column);
      else row.set(index, value(row));
    }
    // Under --null, an empty cell may be a string.
    if (row.isEmpty(index) && !row.isNull(index)) hasEmptyString = true;
  };
  return {
    encode: (batch) => (shapesIfPlain(batch, column, column.plainShapes ?? 0) ? undefined : forValues(column, encode)),
    type: () => (hasEmptyString && type !== "VARCHAR" ? undefined : type),
  };
}

export function meaningEncoder(column: Target): Encoder {
  switch (column.type) {
    case "string":
      return column.value ? simpleEncoder(column, "VARCHAR") : TEXT_ENCODER;
    case "time":
      return clockEncoder(column, "TIME");
    case "datetime":
      return clockEncoder(column, "TIMESTAMP");
    case "boolean":
      return simpleEncoder(column, "BOOLEAN");
    case "date":
    case "month":
      return simpleEncoder(column, "DATE");
    default:
      return numberEncoder(column);
  }
}

function nullingEncoder(column: Target, isMissing: (row: Row) => boolean): Encoder {
  const encode = (row: Row): void => {
    if (isMissing(row)) row.set(column.index, null);
  };
  return { ...TEXT_ENCODER, encode: () => forValues(column, encode) };
}

/** For values that no type holds exactly. */
export function spellingEncoder(column: Target): Encoder {
  return nullingEncoder(column, (row) => column.value?.(row) === null);
}

/** For cells that DuckDB turns back into their stored type. Only `--missing` changes them, since NaN is a double. */
export function storedEncoder(column: Target, missing: ReadonlySet<string> | undefined): Encoder {
  return missing ? nullingEncoder(column, (row) => isMissingCell(row, column.index, missing)) : TEXT_ENCODER;
}

/** The odd cells are read row by row, so that notes and errors come in the file's order. */
export function encodeBatch(batch: Batch, encoders: readonly Encoder[]): void {
  const visitors = encoders.flatMap((encoder) => encoder.encode?.(batch) ?? []);
  for (let at = 0; visitors.length > 0 && at < batch.length; at++)
    for (const visit of visitors) visit(batch.at(at), at);
}
