import { errorAt, quoted, type CsvuError, type Place } from "../diagnostics/index.js";
import { bytes } from "../kernel/index.js";
import type { Batch, DateOrder, Reading, Row, Spelling } from "../table/index.js";
import { ColumnLanguage } from "./column-language.js";
import { BySpelling } from "./by-spelling.js";
import { ownerIn, type ColumnOwner } from "./column.js";
import { dateMarkAt, readYearFirst, readYearLast } from "./date-bytes.js";
import { DateOrders } from "./date-orders.js";
import { hasDate, readDate, readMonthOrTime, type DateReadings, type DateValue } from "./date-syntax.js";
import { DateScratch, type DateVector } from "./date-vector.js";
import { isMissingCell } from "./missing-cell.js";
import { HINT_FOR_TEXT, isMissing } from "./missing.js";
import { CellKind, VectorRule } from "./number-vector.js";

/** `unclear` is a date that needs `--date-order`, or that contradicts the order of its column. */
export type DateKind = "date" | "missing" | "text" | "unclear";

/** How many days the columns of one table remember in all. */
export const MAX_DAYS = 100_000;
const DOT = 0x2e;
const NO_ORDERS = { order: undefined, dottedOrder: undefined };
const ORDER_NAMES = { dmy: "the day first", mdy: "the month first", ymd: "the year first" };

/** Reads one field's cells as dates, months or times of day, by the reading of that column. */
export class DateColumn {
  /** The date that was read last. */
  value: DateValue | undefined;
  /** Which of the three the column holds. If the reading does not say, its first value does. */
  private holds: "date" | "month" | "time" | undefined;
  /** Off for a consumer whose result does not depend on the century. */
  warnsOfCentury = true;
  /** The days that were read since the last conclusion. A column has few, and its layout is slow to read. */
  private days: Map<string, DateValue> | undefined;
  private scratch: DateScratch | undefined;
  private readonly orders: DateOrders;
  private readonly language: ColumnLanguage;
  private readonly stacked: BySpelling<DateColumn> | undefined;
  private readonly conclude: (conclusion: string) => void;

  /** A consumer that holds its rows gives the final `reading`. Any other acts on the sampled one. */
  constructor(
    readonly table: ColumnOwner,
    readonly index: number,
    private readonly reading: Spelling & Partial<Pick<Reading, "kind">> = table.header.reading(index),
  ) {
    const { kind } = reading;
    this.holds = kind === "date" || kind === "month" || kind === "time" ? kind : undefined;
    const partColumn = (part: Spelling, file: string | undefined): DateColumn =>
      new DateColumn(ownerIn(file, table, this.conclude), index, { ...part, kind: this.holds });
    this.stacked = reading.ofRow && new BySpelling(reading.ofRow, partColumn);
    const conclude = table.notes.decider();
    this.conclude = (conclusion) => {
      this.days = undefined;
      conclude(conclusion);
    };
    this.orders = new DateOrders(reading, this.conclude);
    this.language = new ColumnLanguage(reading.language, this.conclude);
  }

  get name(): string {
    return this.table.header.names[this.index]!;
  }

  /** Undefined while no cell has shown it. */
  get dateOrder(): DateOrder | undefined {
    return this.orders.order;
  }

  /** Reads a cell, and says what it is. */
  parse(row: Row): DateKind {
    const { missing } = this.reading;
    if (missing && isMissingCell(row, this.index, missing)) return "missing";
    const plain = this.holds === "date" && this.readPlain(row.start(this.index), row.end(this.index));
    if (plain) {
      this.value = plain;
      return "date";
    }
    const text = row.text(this.index);
    if (this.stacked) return this.takeFrom(this.stacked.reader(row), text);
    const known = this.days?.get(text);
    if (known) return this.accept(text, known);
    const kind = this.parseText(text);
    if (kind === "date" && !this.value!.hasTime) {
      this.days ??= new Map();
      if (this.days.size < MAX_DAYS / row.width) this.days.set(row.ownText(this.index), this.value!);
    }
    return kind;
  }

  /**
   * Reads a batch's cells at once, up to the first that is neither plainly spelled, missing nor a remembered day. That
   * and all later ones are odd, so a consumer meets equal dates in their order. Undefined unless the column holds dates.
   */
  vector(batch: Batch): DateVector | undefined {
    if (this.holds !== "date") return undefined;
    const { index, stacked } = this;
    const { missing, firstYear } = this.reading;
    const vector = (this.scratch ??= new DateScratch());
    const { order, dottedOrder } = stacked ? NO_ORDERS : this.orders.settled;
    const bits = missing || stacked ? 0 : VectorRule.usualMissing;
    vector.fill(batch, index, { order, dottedOrder, firstYear, bits });
    // A text given to --missing may be a date, such as 1900-01-01.
    const doubtsDates = missing !== undefined && [...missing].some((text) => /\d/.test(text));
    for (let at = 0; at < vector.length && (doubtsDates || vector.odd > 0); at++) {
      const kind = vector.kinds[at];
      if (kind === CellKind.missing || (kind === CellKind.number && !doubtsDates)) continue;
      const row = batch.at(at);
      if ((missing || !stacked) && isMissingCell(row, index, missing)) {
        vector.setMissing(at);
      } else if (kind === CellKind.odd) {
        const day = this.days?.get(row.text(index));
        if (!day || isDoubtful(day)) return vector.giveUpFrom(at);
        vector.setDay(at, day);
      }
    }
    return vector;
  }

  /** Reads text that belongs to this column. */
  parseText(text: string): DateKind {
    if (this.stacked) return this.takeFrom(this.stacked.reader(), text);
    if (isMissing(text, this.reading.missing)) return "missing";
    let kind = this.parseEnglish(text);
    if (kind === undefined) {
      const translation = this.language.translate(text);
      kind = (translation && this.parseEnglish(translation.text)) ?? "text";
      if (kind === "date" && translation!.otherMonth) return "unclear";
    }
    return kind === "date" ? this.accept(text, this.value!) : kind;
  }

  /** Reads a cell that must be a date; undefined if it is missing. */
  date(row: Row): DateValue | undefined {
    const kind = this.parse(row);
    if (kind === "date") return this.value;
    if (kind === "missing") return undefined;
    throw this.error(row);
  }

  /** Why a cell that is `text` or `unclear` cannot be used. */
  error(row: Row): CsvuError {
    if (this.stacked) return this.stacked.reader(row).error(row);
    return this.textError(row.text(this.index), row);
  }

  textError(text: string, place: Place): CsvuError {
    if (this.stacked) return this.stacked.reader().textError(text, place);
    const cell = `${quoted(text)} in field ${quoted(this.name)}`;
    if (this.parseText(text) === "text")
      return errorAt(place, `${cell} is not a ${this.holds ?? "date"}`, { hint: HINT_FOR_TEXT });
    const readings = readDate(text, this.reading.firstYear);
    if (!readings) {
      const { month, otherMonth } = this.language.translate(text)!;
      const hint = "replace the month's name with its English one";
      return errorAt(place, `${cell} is in ${month} in one language, and in ${otherMonth} in another`, { hint });
    }
    const order = this.orders.orderFor(readings);
    if (!order && this.reading.hasBothOrders) {
      const message = `${cell} could have the day or the month first, as the field's cells come from columns that may differ`;
      const hint = "give them one layout first with reformat --date iso, or give --date-order if one fits all";
      return errorAt(place, message, { hint });
    }
    if (!order) {
      const hint = "give --date-order dmy, mdy or ymd";
      return errorAt(place, `${cell} could have the day or the month first`, { hint });
    }
    const hint = "correct the cell, or give the right --date-order";
    return errorAt(place, `${cell} does not fit a column with ${ORDER_NAMES[order]}`, { hint });
  }

  /** A date that needs no decoding and no decision. */
  private readPlain(start: number, end: number): DateValue | undefined {
    const date = readYearFirst(bytes, start, end);
    if (date || this.stacked) return date;
    const { order, dottedOrder } = this.orders.settled;
    const own = dateMarkAt(bytes, start) === DOT ? dottedOrder : order;
    return own && readYearLast(bytes, start, end, own);
  }

  private accept(text: string, date: DateValue): "date" {
    this.value = date;
    if (this.warnsOfCentury) warnOfCentury(this.table, this.index, text, date);
    return "date";
  }

  /** Undefined if the text has none of the layouts. */
  private parseEnglish(text: string): DateKind | undefined {
    const readings = readDate(text, this.reading.firstYear);
    if (readings) return this.choose(readings);
    this.value = readMonthOrTime(text);
    return this.value && (this.accepts(this.value.only!) ? "date" : "text");
  }

  private choose(readings: DateReadings): DateKind {
    if (!hasDate(readings) || !this.accepts("date")) return "text";
    this.orders.learn(readings);
    this.value = this.orders.choose(readings);
    return this.value ? "date" : "unclear";
  }

  private takeFrom(part: DateColumn, text: string): DateKind {
    part.warnsOfCentury = this.warnsOfCentury;
    const kind = part.parseText(text);
    this.value = part.value;
    return kind === "date" && !this.accepts(part.holds!) ? "text" : kind;
  }

  private accepts(kind: "date" | "month" | "time"): boolean {
    if (!this.holds) this.conclude((this.holds = kind));
    return kind === this.holds;
  }
}

/** A year from 40 to 68 is read as decades ahead, but is more often that of a birth. */
function isDoubtful({ isCenturyAssumed = false, year }: DateValue): boolean {
  return isCenturyAssumed && year >= 2040;
}

export function warnOfCentury(table: ColumnOwner, index: number, text: string, date: DateValue): void {
  if (!isDoubtful(date)) return;
  const cell = `${quoted(text)} in field ${quoted(table.header.names[index]!)}`;
  const remedy = `if it means ${date.year - 100}, give the earliest year with --first-year, such as --first-year 1930`;
  table.notes.warn(`${cell} is read as the year ${date.year}; ${remedy}`, { file: table.name }, `century in ${index}`);
}

/** Whether a cell is a date under some order. */
export function looksLikeDate(text: string): boolean {
  return hasDate(readDate(text));
}
