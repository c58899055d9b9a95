// The one place that decides what a column holds. Shown the first rows, it gives the sampled reading; shown all, the
// final one. It only gathers evidence, so a late cell can still decide how the early ones are read.
import { Notes, type CsvuError, type Place } from "../diagnostics/index.js";
import { bytes } from "../kernel/index.js";
import type { Batch, ColumnType, DecimalMark, Reading, Row, Spelling, ValueKind } from "../table/index.js";
import { ColumnLanguage, hasDateShape } from "./column-language.js";
import { BySpelling } from "./by-spelling.js";
import { EMPTY_SHAPES, Shape, decimalShape, type CellShapes } from "./cell-shapes.js";
import type { ColumnOwner } from "./column.js";
import { dateMarkAt, readYearFirst, readYearLast } from "./date-bytes.js";
import { DateColumn, MAX_DAYS } from "./date-column.js";
import { DateOrders } from "./date-orders.js";
import { hasDate, readDate, readMonthOrTime } from "./date-syntax.js";
import type { DateVector } from "./date-vector.js";
import { Decimal } from "./decimal.js";
import { isDigit } from "./digits.js";
import { commonType } from "./merged-reading.js";
import { isMissingCell } from "./missing-cell.js";
import { NumberColumn, SHORT_DIGITS } from "./number-column.js";
import { NumberPatterns, type Signs } from "./number-patterns.js";
import { bareText, hasGluedCode, isCode, isIpAddress, onlyPossibleMark } from "./number-syntax.js";
import { readNumber, startsAsWord, type Readings } from "./number-syntax.js";
import { CellKind, type NumberVector } from "./number-vector.js";

/** A cell that is kept for a message, or to be read again once the spelling is known. */
export interface ExampleCell extends Place {
  readonly text: string;
}

/** Of kinds with equally many cells, the first is the column's. */
const KINDS: readonly ValueKind[] = ["number", "date", "month", "time", "boolean", "text"];
/** Every number, date and time has a digit or a currency sign. Other text is spared the compiling of their patterns. */
const MAY_BE_VALUE = /[\d$\u0080-\uffff]/;
const BOOLEAN = /^\s*(?:true|false)\s*$/i;
/** As in +4930123, unless negative numbers or decimals beside it show that the plus is a sign. */
const PHONE = /^\s*\+[\d\s]+$/;
/** After so many texts, a column that is mostly text is not searched for dates any more. */
const ENOUGH_TEXTS = 1000;
/** With so many more texts than dates, month names are not looked for in other languages any more. */
const ENOUGH_WORDS = 100;
const LIST_NUMBER = /^\d+\.$/;
const MAX_PLAIN = 40;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const LETTER_E = 0x65;

function kindOfType(type: ColumnType): ValueKind {
  if (type === "integer" || type === "percent") return "number";
  return type === "datetime" ? "date" : type === "string" ? "text" : type;
}

function hasNonZeroDigit(start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at]! - ZERO - 1) >>> 0 < 9) return true;
  return false;
}

/** Whether the bytes are like `e-05`, as programs write it. Other forms are left to the full pattern. */
function isExponent(start: number, end: number): boolean {
  const sign = bytes[start + 1];
  if ((bytes[start]! | 0x20) !== LETTER_E || (sign !== MINUS && sign !== PLUS) || end - start > 4) return false;
  for (let at = start + 2; at < end; at++) if (!isDigit(bytes[at])) return false;
  return end - start > 2;
}

/** For a date like 31.01.2024 14:30, one bit that stands for all that it shows of its column. For other cells, 0. */
function dateWay(start: number, end: number): number {
  const dmy = readYearLast(bytes, start, end, "dmy");
  const mdy = readYearLast(bytes, start, end, "mdy");
  const date = dmy ?? mdy;
  if (!date) return 0;
  const orders = !dmy ? 0 : !mdy ? 1 : dmy.day === mdy.day ? 2 : 3;
  return 1 << (orders + (date.hasTime ? 4 : 0) + (dateMarkAt(bytes, start) === DOT ? 8 : 0));
}

export class Classifier {
  /** How many values of each kind were seen. */
  readonly counts: Record<ValueKind, number> = { number: 0, date: 0, month: 0, time: 0, boolean: 0, text: 0 };
  /** The first value of each kind. */
  readonly firstCells: Partial<Record<ValueKind, ExampleCell>> = {};
  /** Whether a date had the layout of 31.01.2024. */
  hasDottedDates = false;
  /** The sign or code beside the last number, if any. A number with neither may leave it stale. */
  currency: string | undefined;
  /** Whether it looks for month names in other languages, which can take a third of a second. */
  translates: boolean;
  /** How many of the texts have a date's shape, while it does not translate. */
  private untranslated = 0;
  private mark: DecimalMark | undefined;
  private markByte: number;
  private readonly hasDecimalsUnder = { ".": false, ",": false };
  private readonly stacked: BySpelling<Classifier> | undefined;
  private readonly orders: DateOrders;
  private readonly language: ColumnLanguage;
  private translatedMonths = 0;
  private percentages = 0;
  private listNumbers = 0;
  private hasBareNumbers = false;
  private hasGluedCodes: boolean;
  /** How many of the texts are like `EUR100`. A later `EUR2.50` makes numbers of them. */
  private gluedTexts = 0;
  private hasCodes: boolean;
  private hasPhones = false;
  private hasNegatives = false;
  private hasTime: boolean;
  /** The days that were seen. A column has few, their layout is slow to read, and a repeat adds nothing but its count. */
  private days: Set<string> | undefined;
  /** The bits of `dateWay`, and the patterns of the numbers, that were seen. A repeat adds nothing but its count. */
  private dateWays = 0;
  private patterns: NumberPatterns | undefined;
  private taken: { readonly counts: number[]; readonly evidence: string } | undefined;
  /** The first cell of each way to be read, by a key for that way. These few stand for all when an ambiguity is sought. */
  private readonly examples = new Map<string, ExampleCell>();

  /** `known` is what the options, the format or an earlier step say. By default that is the sampled reading. */
  constructor(
    private readonly table: ColumnOwner,
    readonly index: number,
    private readonly known: Partial<Reading> = table.header.reading(index),
  ) {
    const partClassifier = (part: Partial<Reading>): Classifier =>
      new Classifier(table, index, { ...part, isDeclared: false });
    this.stacked = known.ofRow && new BySpelling(known.ofRow, partClassifier);
    this.mark = known.decimalMark;
    this.markByte = this.mark?.charCodeAt(0) ?? -1;
    this.orders = new DateOrders(known);
    this.language = new ColumnLanguage(known.language);
    this.translates = known.language !== undefined || [undefined, "date", "month"].includes(known.kind);
    this.hasGluedCodes = known.hasGluedCodes ?? false;
    this.hasCodes = known.isCodes ?? false;
    this.hasTime = known.type === "datetime";
  }

  /** Adds a row's cell to the evidence, and says what that cell is. */
  see(row: Row): ValueKind | "missing" {
    if (isMissingCell(row, this.index, this.known.missing)) return "missing";
    const part = this.stacked?.reader(row);
    const kind = part ? part.see(row) : this.kindOf(row);
    if (part) this.currency = part.currency;
    if (kind === "missing") return kind;
    if (this.counts[kind]++ === 0) this.firstCells[kind] = this.example(row);
    return kind;
  }

  /**
   * Counts the plain numbers and days that are like earlier ones, and passes over the empty cells. Each other row goes
   * to `see`, which calls the method of that name and says whether to go on.
   */
  seeAll(batch: Batch, { each, all, empty }: CellShapes, see: (row: Row) => boolean): void {
    const { counts } = this;
    const { length } = batch;
    const [numbers, days] = this.known.missing || this.stacked ? [0, 0] : this.repeatedShapes();
    if ((all & ~(numbers | EMPTY_SHAPES)) === 0) return void (counts.number += length - empty);
    if ((all & ~(days | EMPTY_SHAPES)) === 0) return void (counts.date += length - empty);
    for (let at = 0; at < length; at++) {
      const shape = each[at]!;
      if ((shape & ~numbers) === 0) counts.number++;
      else if (shape === days) counts.date++;
      else if (!(shape & EMPTY_SHAPES) && !see(batch.at(at))) return;
    }
  }

  /** The shapes of the numbers, and of the days, that would add nothing but their count. */
  private repeatedShapes(): [numbers: number, days: number] {
    const { counts, mark } = this;
    const decimals = mark && this.hasDecimalsUnder[mark] ? decimalShape(this.markByte) : 0;
    const numbers = Shape.integer | decimals | (this.hasNegatives ? Shape.negative : 0);
    return [this.hasBareNumbers && counts.number > 0 ? numbers : 0, counts.date > 0 ? Shape.isoDay : 0];
  }

  /** Sees a batch whose vector has no odd cell, and says whether all of its values are numbers. */
  seeVector(batch: Batch, { length, units, scales, kinds }: NumberVector): boolean {
    const { index, counts } = this;
    let areNumbers = true;
    for (let at = 0; at < length; at++) {
      if (kinds[at] !== CellKind.number) continue;
      const row = batch.at(at);
      const value = units[at]!;
      const scale = scales[at]!;
      const start = row.start(index) + (value < 0 ? 1 : 0);
      const point = row.end(index) - (scale && scale + 1);
      const isPlain =
        (point - start === 1 || bytes[start]! > ZERO) &&
        (point - start < 4 || bytes[point - 4]! >= ZERO) &&
        (scale === 0 || (bytes[point] === this.markByte && this.hasDecimalsUnder[this.mark!]));
      // A plain number that is like earlier ones adds nothing but its count.
      if (isPlain && this.hasBareNumbers && counts.number > 0 && (value >= 0 || this.hasNegatives)) counts.number++;
      else if (this.see(row) !== "number") areNumbers = false;
    }
    return areNumbers;
  }

  /** All that the cells have shown besides their counts, for comparing. */
  get evidence(): string {
    return JSON.stringify([
      [this.mark, this.hasDecimalsUnder, this.hasBareNumbers, this.hasNegatives],
      [this.hasGluedCodes, this.hasCodes, this.hasPhones],
      [this.hasDottedDates, this.hasTime, this.orders.order, this.orders.dottedOrder],
      [[...this.examples.keys()].sort(), Object.keys(this.firstCells)],
    ]);
  }

  /** Sees a vector with no odd cell, from a column that has read only cells which this has seen as dates. */
  seeDates({ length, missing, hasTime }: DateVector): void {
    this.counts.date += length - missing;
    this.hasTime ||= hasTime;
  }

  /**
   * On a worker thread, how far the counts have risen since the last call. Undefined if the cells showed anything else
   * that is new, since the main thread must then see them itself. It is only for cells that are all of one kind.
   */
  take(): number[] | undefined {
    const { taken, evidence } = this;
    const counts = [this.percentages, this.listNumbers, ...KINDS.map((kind) => this.counts[kind])];
    this.taken = { counts, evidence };
    if (evidence !== taken?.evidence || this.stacked || this.language.known || this.translatedMonths > 0)
      return undefined;
    return counts.map((count, at) => count - taken.counts[at]!);
  }

  merge([percentages, listNumbers, ...counts]: readonly number[]): void {
    this.percentages += percentages!;
    this.listNumbers += listNumbers!;
    KINDS.forEach((kind, at) => (this.counts[kind] += counts[at]!));
  }

  /** The reading of the cells so far. It takes some work, so ask once. */
  reading(): Reading {
    const { known, counts, orders } = this;
    const { order: dateOrder, dottedOrder } = orders;
    const { hasGluedCodes, hasBareNumbers } = this;
    const numbers = { decimalMark: this.mark, hasGluedCodes, hasBareNumbers, hasPercentages: this.percentages > 0 };
    // Adding to a spread copy is over ten times slower in Node 20, which a wide table pays for each column.
    const spelling = Object.assign({}, known, numbers, { dateOrder, dottedOrder, language: this.language.known });
    const withSpelling = (found: Reading): Reading => Object.assign(spelling, found);
    const present = KINDS.filter((kind) => counts[kind] > 0);
    if (known.isDeclared && known.type) {
      const kind = kindOfType(known.type);
      return withSpelling({ type: known.type, kind, isUniform: true, isCodes: false, isDeclared: true });
    }
    if (present.length === 0) {
      const { type, kind, isUniform = true, isCodes = false } = known;
      return withSpelling({ type, kind, isUniform, isCodes, isDeclared: false, ambiguity: undefined });
    }
    const commonest = present.reduce((most, other) => (counts[other] > counts[most] ? other : most));
    const areWords = commonest === "month" && this.translatedMonths === counts.month && this.language.isDoubtful;
    const kind = areWords ? "text" : commonest;
    const isUniform = present.length === 1;
    if (this.stacked) return withSpelling({ kind, isUniform, ...this.stackedReading(this.stacked, isUniform) });
    const hasSigns = this.hasNegatives || this.hasDecimals || (known.kind === "number" && !known.isCodes);
    const isCodes = kind === "number" && (this.hasCodes || this.isNumberedList || (this.hasPhones && !hasSigns));
    const ambiguity = isUniform && !isCodes ? this.ambiguity(kind, spelling) : undefined;
    const isMarkAssumed = kind === "number" && !this.mark && this.examples.size > 0;
    const type = isUniform && !isCodes && !ambiguity ? this.typeOf(kind) : "string";
    return withSpelling({ type, kind, isUniform, isCodes, isDeclared: false, isMarkAssumed, ambiguity });
  }

  /** Whether a number has decimals, and not just thousands marks. */
  get hasDecimals(): boolean {
    if (this.stacked) return [...this.stacked.readers.values()].some((part) => part.hasDecimals);
    const { mark, hasDecimalsUnder } = this;
    if (this.known.hasBothMarks) return hasDecimalsUnder["."] || hasDecimalsUnder[","];
    if (mark || hasDecimalsUnder["."] === hasDecimalsUnder[","]) return hasDecimalsUnder[mark ?? "."];
    return hasDecimalsUnder[this.known.borrowMark?.()?.mark ?? "."];
  }

  /** The decimal mark that the cells prove, and whether one of them has it as such. */
  get provenMark(): { readonly mark: DecimalMark; readonly hasDecimals: boolean } | undefined {
    const { mark, counts } = this;
    const isAllNumbers = KINDS.every((kind) => kind === "number" || counts[kind] === 0);
    return mark && isAllNumbers ? { mark, hasDecimals: this.hasDecimalsUnder[mark] } : undefined;
  }

  /** Whether dates would be the commonest kind, if the texts that have their shape turned out to be dates. */
  get isWorthTranslating(): boolean {
    const { untranslated, counts } = this;
    return untranslated > 0 && untranslated + counts.date + counts.month >= counts.text - untranslated + counts.number;
  }

  /** `1.`, `2.`, `3.` */
  private get isNumberedList(): boolean {
    return this.listNumbers > 1 && this.listNumbers === this.counts.number && this.firstCells.number?.text === "1.";
  }

  /** Each input's cells are evidence for that input alone. */
  private stackedReading(
    { readers, ofRow }: BySpelling<Classifier>,
    isUniform: boolean,
  ): Omit<Reading, "kind" | "isUniform"> {
    const learnt = new Map([...readers].map(([known, part]) => [known, part.reading()]));
    const parts = [...learnt.values()];
    const isCodes = parts.some((part) => part.isCodes);
    return {
      type: isUniform ? commonType(parts.map((part) => part.type)) : "string",
      isCodes,
      isDeclared: false,
      hasPercentages: parts.some((part) => part.hasPercentages),
      hasBareNumbers: parts.some((part) => part.hasBareNumbers),
      ambiguity: isUniform && !isCodes ? parts.find((part) => part.ambiguity)?.ambiguity : undefined,
      ofRow(row) {
        const known = ofRow(row);
        return learnt.get(known) ?? known;
      },
    };
  }

  private typeOf(kind: ValueKind): ColumnType {
    if (kind === "date") return this.hasTime ? "datetime" : "date";
    if (kind !== "number") return kind === "text" ? "string" : kind;
    if (this.percentages === this.counts.number) return "percent";
    return this.hasDecimals || this.percentages > 0 || this.known.type === "number" ? "number" : "integer";
  }

  private ambiguity(kind: ValueKind, spelling: Spelling): CsvuError | undefined {
    if (this.examples.size === 0 || (kind !== "number" && kind !== "date" && kind !== "month")) return undefined;
    // The notes belong to whoever reads the values.
    const silent = { name: this.table.name, header: this.table.header, notes: new Notes() };
    const column = new (kind === "number" ? NumberColumn : DateColumn)(silent, this.index, spelling);
    const unclear = [...this.examples.values()].find(({ text }) => column.parseText(text) === "unclear");
    return unclear && column.textError(unclear.text, unclear);
  }

  private kindOf(row: Row): ValueKind {
    const { index, counts } = this;
    const [start, end] = [row.start(index), row.end(index)];
    if (this.isPlainNumber(start, end)) {
      this.hasBareNumbers ||= hasNonZeroDigit(start, end);
      return "number";
    }
    const yearFirst = readYearFirst(bytes, start, end);
    if (yearFirst && !yearFirst.hasTime) return "date";
    const isText =
      counts.text >= ENOUGH_TEXTS && counts.text > counts.date + counts.month + counts.time + counts.boolean;
    if (isText && startsAsWord(bytes, start, end)) return "text";
    if (yearFirst && !isText) {
      this.hasTime = true;
      return "date";
    }
    const repeat = this.patterns?.find(start, end);
    if (repeat) return this.countNumber(repeat);
    const way = isText ? 0 : dateWay(start, end);
    if (way & this.dateWays) return "date";
    this.dateWays |= way;
    const text = row.text(index);
    if (!isText && this.days?.has(text)) return "date";
    if (!MAY_BE_VALUE.test(text)) return BOOLEAN.test(text) ? "boolean" : "text";
    const number = isIpAddress(text) ? undefined : readNumber(text, this.hasGluedCodes);
    if (number) return this.seeNumber(number, text, row);
    if (this.gluedTexts === counts.text && hasGluedCode(text)) this.gluedTexts++;
    if (isText) return "text";
    if (this.seeDate(text, row)) return this.rememberDay(row);
    const kind = readMonthOrTime(text)?.only ?? this.seeTranslated(text, row);
    return kind ?? (BOOLEAN.test(text) ? "boolean" : "text");
  }

  private rememberDay(row: Row): "date" {
    if (this.hasTime || this.hasGluedCodes || this.gluedTexts > 0) return "date";
    this.days ??= new Set();
    if (this.days.size < MAX_DAYS / row.width) this.days.add(row.ownText(this.index));
    return "date";
  }

  /**
   * Digits with no leading zero, and perhaps a minus, the column's decimal mark and an exponent. Such a cell needs no
   * decoding. A long integer counts only once the column has codes, and an exponent once it has decimals.
   */
  private isPlainNumber(start: number, end: number): boolean {
    const heap = bytes;
    const isNegative = heap[start] === MINUS && end - start > 1;
    if (isNegative) start++;
    const length = end - start;
    if (length > MAX_PLAIN || (heap[start] === ZERO && length > 1 && heap[start + 1] !== this.markByte)) return false;
    let point = -1;
    for (let at = start; at < end; at++) {
      if (isDigit(heap[at])) continue;
      if (point >= 0 && at > point + 1 && this.hasDecimalsUnder[this.mark!] && isExponent(at, end)) break;
      if (heap[at] !== this.markByte || point >= 0 || at === end - 1) return false;
      point = at;
    }
    if (length > SHORT_DIGITS && point < 0 && !this.hasCodes) return false;
    if (isNegative) this.hasNegatives = true;
    if (point >= 0) this.hasDecimalsUnder[this.mark!] = true;
    return true;
  }

  private seeNumber(readings: Readings, text: string, row: Row): "number" {
    const proven = onlyPossibleMark(readings);
    if (proven && !this.mark && !this.known.hasBothMarks) this.markByte = (this.mark = proven).charCodeAt(0);
    for (const mark of [".", ","] as const) {
      const plain = readings[mark];
      if (plain !== undefined) this.hasDecimalsUnder[mark] ||= /[.e]/i.test(plain) && Decimal.of(plain).scale > 0;
    }
    if (!readings.isPercent) this.hasBareNumbers ||= /[1-9]/.test((readings["."] ?? readings[","])!);
    if (readings.isGlued && !this.hasGluedCodes) this.acceptGluedCodes();
    if (LIST_NUMBER.test(text)) this.listNumbers++;
    else (this.patterns ??= new NumberPatterns()).add(row.start(this.index), row.end(this.index), text, readings);
    this.hasNegatives ||= (readings["."] ?? readings[","])!.startsWith("-");
    this.hasCodes ||= isCode(text);
    this.hasPhones ||= PHONE.test(bareText(text));
    if (readings["."] !== readings[","]) this.keep(`${proven} ${readings.usualMark} ${text.includes(",")}`, row);
    return this.countNumber(readings);
  }

  private countNumber({ isPercent, currency }: Signs): "number" {
    if (isPercent) this.percentages++;
    this.currency = currency;
    return "number";
  }

  private acceptGluedCodes(): void {
    const { counts, firstCells } = this;
    this.hasGluedCodes = true;
    this.days = undefined;
    if (!firstCells.text || this.gluedTexts < counts.text) return;
    firstCells.number ??= firstCells.text;
    delete firstCells.text;
    counts.number += counts.text;
    counts.text = 0;
  }

  private seeTranslated(text: string, row: Row): "date" | "month" | undefined {
    const { counts } = this;
    if (counts.text >= counts.date + counts.month + this.untranslated + ENOUGH_WORDS) return undefined;
    if (!this.translates && hasDateShape(text)) this.untranslated++;
    const translation = this.translates && this.language.translate(text);
    if (!translation) return undefined;
    const kind = this.seeDate(translation.text, row) ?? (readMonthOrTime(translation.text) && "month");
    if (kind === "month") this.translatedMonths++;
    if (kind && translation.otherMonth) this.keep(translation.month, row);
    return kind;
  }

  private seeDate(text: string, row: Row): "date" | undefined {
    const readings = readDate(text, this.known.firstYear);
    if (!hasDate(readings)) return undefined;
    const { usual, dmy, mdy, ymd, dotted } = readings;
    this.orders.learn(readings);
    this.hasTime ||= (dmy ?? mdy ?? ymd)!.hasTime;
    this.hasDottedDates ||= dotted;
    if (dotted || !usual) this.keep(`${dotted} ${!dmy} ${!mdy} ${!ymd} ${dmy?.day === mdy?.day}`, row);
    return "date";
  }

  private keep(way: string, row: Row): void {
    if (!this.examples.has(way)) this.examples.set(way, this.example(row));
  }

  private example(row: Row): ExampleCell {
    return { text: row.ownText(this.index), file: row.file, line: row.line };
  }
}

/** For a consumer that holds its rows. */
export function finalReading(table: ColumnOwner, index: number, rows: Iterable<Row>, known?: Reading): Reading {
  const classifier = new Classifier(table, index, known);
  for (const row of rows) classifier.see(row);
  return classifier.reading();
}
