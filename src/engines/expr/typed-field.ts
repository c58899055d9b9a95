// Converts a field's cells to the values that the user's code sees.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { bytes, intAt, kernel } from "../../core/kernel/index.js";
import type { DateOrder, Reading, Row, Table } from "../../core/table/index.js";
import {
  DateColumn,
  HINT_FOR_TEXT,
  NumberColumn,
  isCode,
  isDigit,
  isIpAddress,
  isMissing,
  readNumber,
} from "../../core/values/index.js";
import { mentionOf } from "./cell.js";
import { CodeDate } from "./code-date.js";

const DOLLAR = 0x24;
const MINUS = 0x2d;
const ZERO = 0x30;

/** Most text shows by its first bytes that it is not a number. Only a currency like `US$` may put letters first. */
function startsAsText(start: number): boolean {
  const heap = bytes;
  const isSign = (byte: number): boolean => byte === DOLLAR || byte >= 0x80;
  return ((heap[start]! | 0x20) - 0x61) >>> 0 < 26 && !isSign(heap[start + 1]!) && !isSign(heap[start + 2]!);
}

/** One to four digits with no leading zero, else -1. It has no loop, whose end would be mispredicted in most rows. */
function smallInteger(start: number, length: number): number {
  if ((length - 1) >>> 0 > 3) return -1;
  const word = intAt(start) ^ 0x30303030;
  const digits = word << (32 - 8 * length);
  if (((digits + 0x06060606) | digits) & 0xf0f0f0f0 || ((word & 0xff) === 0 && length > 1)) return -1;
  const pairs = Math.imul(digits, 10) + (digits >>> 8);
  return (pairs & 0xff) * 100 + ((pairs >>> 16) & 0xff);
}

/** Whether the bytes of a number with that many decimals show that it is no code, IP address or percentage. */
function isQuantity(start: number, end: number, scale: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (!isDigit(bytes[first]) || !isDigit(bytes[end - 1]) || (end - start >= 15 && scale <= 3)) return false;
  return bytes[first] !== ZERO || first + 1 === end || bytes[first + 1]! < ZERO;
}

/** What a cell means. Only an integer past 2^53 is a BigInt, and a missing cell is undefined. */
export type Meaning = number | bigint | CodeDate | string | undefined;

/** A field as code sees it. `read` gives what `$name` holds, and `meaning` what operators and functions work with. */
export class TypedField {
  readonly name: string;
  readonly reading: Reading;
  /** Whether `$name` holds numbers, and NaN for a missing cell. */
  readonly holdsNumbers: boolean;
  readonly hasDates: boolean;
  /** The last error about a cell that is not of the type that was needed. */
  refusal: CsvuError | undefined;
  /** Set if the rows so far would have had other results in a column of codes, so that a late code is an error. */
  refusesCodes = false;
  private readonly holdsText: boolean;
  private readonly numbers: NumberColumn;
  private readonly dates: DateColumn;

  constructor(
    table: Table,
    readonly index: number,
  ) {
    this.name = table.header.names[index]!;
    const { kind, type, isCodes, isDeclared } = (this.reading = table.header.reading(index));
    this.holdsNumbers = kind === "number" && !isCodes && type !== "percent";
    this.holdsText = isCodes || (isDeclared && kind !== "number");
    this.hasDates = kind === "date" || kind === "month" || kind === "time";
    this.numbers = new NumberColumn(table, index);
    this.dates = new DateColumn(table, index);
  }

  /** A number if the cell reads as one and is neither a code nor a percentage, else its text. */
  read(row: Row): number | string {
    const { numbers, index, holdsNumbers } = this;
    const start = row.start(index);
    const end = row.end(index);
    const small = holdsNumbers && !this.reading.missing ? smallInteger(start, end - start) : -1;
    if (small >= 0) return small;
    if (this.isPlainText(row)) return row.text(index);
    const kind = numbers.parse(row);
    if (kind === "number")
      return isQuantity(start, end, numbers.scale) || !this.staysText(row.text(index))
        ? numbers.value
        : row.text(index);
    if (kind === "unclear" && this.reading.kind !== "text") throw numbers.error(row);
    return kind === "missing" && holdsNumbers ? NaN : row.text(index);
  }

  /** Whether `read` would plainly give the cell's text. */
  isPlainText(row: Row): boolean {
    return !this.holdsNumbers && (this.holdsText || this.hasDates || startsAsText(row.start(this.index)));
  }

  /** The length of what `read` would give, if that plainly is ASCII text; otherwise -1. */
  plainLength(row: Row): number {
    const start = row.start(this.index);
    const end = row.end(this.index);
    return !this.holdsNumbers && startsAsText(start) && kernel.isAscii(start, end) ? end - start : -1;
  }

  isMissing(text: string): boolean {
    const { kind, missing } = this.reading;
    return kind === "text" && !missing ? text.trim() === "" : isMissing(text, missing);
  }

  /** By the column's type. A cell that is not of that type is its text, and one that reads in two ways is an error. */
  meaning(text: string): Meaning {
    if (this.isMissing(text)) return undefined;
    const { kind } = this.reading;
    if (this.hasDates) return this.date(text) ?? text;
    if (kind === undefined) return this.number(text) ?? this.date(text) ?? text;
    return kind === "number" ? (this.number(text) ?? text) : text;
  }

  /** Undefined if the text is not a number. */
  number(text: string): number | bigint | undefined {
    const { numbers } = this;
    const kind = numbers.parseText(text);
    if (kind === "unclear") throw this.notNumber(text);
    if (kind !== "number" || (this.reading.kind !== "number" && isIpAddress(text))) return undefined;
    const { long, value } = numbers;
    return long?.scale === 0 && !Number.isSafeInteger(value) ? long.units : value;
  }

  /** Undefined if the text is not a date. */
  date(text: string): CodeDate | undefined {
    const kind = this.dates.parseText(text);
    if (kind === "unclear") throw this.notDate(text);
    return kind === "date" ? new CodeDate(this.dates.value!) : undefined;
  }

  /** A short cut for `date`, which needs no decoding for ISO days. Undefined wherever `date` has more to say. */
  dateIn(row: Row): CodeDate | undefined {
    const { dates } = this;
    // The code may want only the text, so the warning is left to `date`.
    dates.warnsOfCentury = false;
    const isSure = dates.parse(row) === "date" && !(dates.value!.isCenturyAssumed && dates.value!.year >= 2040);
    dates.warnsOfCentury = true;
    return isSure ? new CodeDate(dates.value!) : undefined;
  }

  /** Whether JavaScript could take a cell for true that is false, zero or missing by its type. */
  get hasOwnTruth(): boolean {
    const { kind, isCodes, hasPercentages, missing } = this.reading;
    return this.holdsNumbers ? hasPercentages === true : kind !== "text" || isCodes || missing !== undefined;
  }

  /** What a false or a zero that is held as text stands for. Undefined for any other cell that is not missing. */
  falsy(text: string): false | 0 | undefined {
    const { kind } = this.reading;
    if (kind === "number") return text.includes("%") && this.number(text) === 0 ? 0 : undefined;
    if (kind !== "boolean" && kind !== undefined) return undefined;
    const word = text.trim().toLowerCase();
    if (word === "false") return false;
    if (word === "true" || !kind) return undefined;
    throw (this.refusal = new CsvuError(`${quoted(text)} in field ${quoted(this.name)} is neither true nor false`, {
      hint: HINT_FOR_TEXT,
    }));
  }

  get dateOrder(): DateOrder | undefined {
    return this.dates.dateOrder;
  }

  notNumber(text: string): CsvuError {
    return (this.refusal = this.numbers.textError(text, {}));
  }

  notDate(text: string): CsvuError {
    return (this.refusal = this.dates.textError(text, {}));
  }

  private staysText(number: string): boolean {
    if (number.includes("%") || number.includes("\uff05")) return readNumber(number)?.isPercent === true;
    if (this.reading.isDeclared) return number.length > 15 && isCode(number);
    if (!isCode(number)) return !this.holdsNumbers && isIpAddress(number);
    if (!this.refusesCodes) return true;
    const message = `${quoted(number)} makes field ${quoted(this.name)} a column of codes, but its first rows were read as numbers`;
    throw new CsvuError(message, {
      hint: `write ${mentionOf(this.name, "$_")} for the text of every cell, or num(${mentionOf(this.name)}) for its number`,
    });
  }
}
