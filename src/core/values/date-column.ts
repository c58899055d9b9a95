import { errorAt, quoted, type CsvuError } from "../diagnostics/index.js";
import { bytes } from "../kernel/index.js";
import type { DateOrder, Row, Table } from "../table/index.js";
import { readDate, readIsoDay, type DateReadings, type DateValue } from "./date-syntax.js";
import { isMissing } from "./missing.js";

/** `unclear` is a date that needs `--date-order`, or that contradicts the order of its column. */
export type DateKind = "date" | "missing" | "text" | "unclear";

const ORDER_NAMES = { dmy: "the day first", mdy: "the month first", ymd: "the year first" };

/** Reads one field's cells as dates, under the order of day and month in that column. */
export class DateColumn {
  /** The date that was read last. */
  value: DateValue | undefined;
  private order: DateOrder | undefined;
  /** Dates with dots have an order of their own, since they need no evidence to have the day first. */
  private dottedOrder: DateOrder | undefined;
  private sawAmbiguous = false;
  private readonly conclude: (conclusion: string) => void;

  constructor(
    readonly table: Table,
    readonly index: number,
  ) {
    this.conclude = table.notes.decider();
    this.order = table.dateOrder;
    for (const row of table.sample) this.observe(row);
  }

  get name(): string {
    return this.table.header.names[this.index]!;
  }

  /** Undefined while no cell has shown it. */
  get dateOrder(): DateOrder | undefined {
    return this.order;
  }

  /** Whether cells so far can be read in two ways. A command that holds its rows can `observe` more of them first. */
  get unsettled(): boolean {
    return this.sawAmbiguous && !this.order;
  }

  observe(row: Row): void {
    const readings = this.table.dateOrder ? undefined : readDate(row.text(this.index));
    if (readings) this.learn(readings);
  }

  /** Reads a cell, and says what it is. */
  parse(row: Row): DateKind {
    const day = readIsoDay(bytes, row.start(this.index), row.end(this.index));
    if (!day) return this.parseText(row.text(this.index));
    this.value = day;
    return "date";
  }

  /** Reads text that belongs to this column. */
  parseText(text: string): DateKind {
    const readings = readDate(text);
    if (!readings) return isMissing(text) ? "missing" : "text";
    if (!(readings.dmy ?? readings.mdy ?? readings.ymd)) return "text";
    if (!this.table.dateOrder) this.learn(readings);
    if (readings.dotted) this.value = this.readDotted(readings);
    else this.value = readings.usual ?? (this.order ? readings[this.order] : sameEitherWay(readings));
    return this.value ? "date" : "unclear";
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
    const text = row.text(this.index);
    const cell = `${quoted(text)} in field ${quoted(this.name)}`;
    if (this.parseText(text) === "text") {
      return errorAt(row, `${cell} is not a date`, { hint: "correct or empty the cell, or leave its row out" });
    }
    const order = readDate(text)?.dotted ? (this.dottedOrder ?? this.table.dateOrder ?? "dmy") : this.order;
    if (!order) {
      return errorAt(row, `${cell} could have the day or the month first`, {
        hint: "give --date-order dmy, mdy or ymd",
      });
    }
    const hint = "correct the cell, or give the right --date-order";
    return errorAt(row, `${cell} does not fit a column with ${ORDER_NAMES[order]}`, { hint });
  }

  /** Undefined if the cell needs another order than those before it. */
  private readDotted(readings: DateReadings): DateValue | undefined {
    const given = this.table.dateOrder;
    const same = given === "ymd" ? undefined : sameEitherWay(readings);
    if (same) return same;
    // The option may be meant for dates with slashes, so 31.01.2024 stays readable under any.
    const order = given ? (readings[given] ? given : "dmy") : (this.dottedOrder ?? "dmy");
    if (readings[order]) this.settleDotted(order);
    return order === this.dottedOrder ? readings[order] : undefined;
  }

  private settleDotted(order: DateOrder): void {
    if (!this.dottedOrder) this.conclude(`dotted ${(this.dottedOrder = order)}`);
  }

  private learn(readings: DateReadings): void {
    const { usual, dmy, mdy, ymd, dotted, shortYear } = readings;
    if (dotted && !dmy !== !mdy) this.settleDotted(dmy ? "dmy" : "mdy");
    if (usual || dotted || this.order) return;
    // 24/01/31 has a day past 12 at its start, and yet begins with the year. So short years settle only month-first.
    if (dmy && !mdy && !(shortYear && ymd)) this.conclude((this.order = "dmy"));
    else if (mdy && !dmy) this.conclude((this.order = "mdy"));
    else if ((dmy ?? ymd) && !sameEitherWay(readings)) this.sawAmbiguous = true;
  }
}

function sameEitherWay({ dmy, mdy }: DateReadings): DateValue | undefined {
  return dmy && dmy.day === mdy?.day ? dmy : undefined;
}

/** Whether a cell is a date under some order, which makes its column one of dates for a sort or a minimum. */
export function looksLikeDate(text: string): boolean {
  const readings = readDate(text);
  return (readings?.dmy ?? readings?.mdy ?? readings?.ymd) !== undefined;
}
