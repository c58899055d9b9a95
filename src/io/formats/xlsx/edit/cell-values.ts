// Decides how a new text is stored, so that it is a number, date or boolean if its column is.
import { usageError, quoted } from "../../../../core/diagnostics/index.js";
import { isCode, isoDate, readDate, readNumber } from "../../../../core/values/index.js";
import { GENERAL, MAX_DIGITS, numberText } from "../number-formats.js";
import { serialOf } from "../serial-dates.js";
import type { Sheet } from "../workbook.js";
import type { CellStyles } from "./cell-styles.js";
import type { ColumnStorage, Storage } from "./sheet-survey.js";

const DAYS_1900_TO_1904 = 1462;
const CLOCK = /^(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/;
const BOOLEANS = new Map([
  ["false", "0"],
  ["true", "1"],
]);
/** Built-in number formats. */
const [DAY_FORMAT, TIME_FORMAT, DAY_AND_TIME_FORMAT] = ["14", "21", "22"];

/** What a cell's `t`, `s` and `v` are to be. */
export interface StoredValue {
  readonly type: "b" | undefined;
  readonly style: string | undefined;
  readonly value: string;
}

function hasExactDigits(plain: string): boolean {
  const digits = plain.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  const size = Math.abs(Number(plain));
  return digits.length <= MAX_DIGITS && size < 1e308 && (digits === "" || size > 1e-307);
}

/** How a column without values would store a text. */
export function plainStorage(text: string): Storage {
  if (BOOLEANS.has(text)) return "boolean";
  if (/^-?\d+(\.\d+)?$/.test(text)) return !isCode(text) && hasExactDigits(text) ? "number" : "text";
  return /^\d{4}-\d\d-\d\d/.test(text) && readDate(text)?.usual && serialOf(text) !== undefined ? "date" : "text";
}

export class CellValues {
  constructor(
    private readonly sheet: Sheet,
    private readonly styles: CellStyles,
  ) {}

  /** Undefined if the text is no such value, or if a workbook would change it. */
  stored(text: string, style: string | undefined, column: ColumnStorage): StoredValue | undefined {
    if (column.storage === "date") return this.date(text.trim(), style, column.style);
    if (column.storage === "number") return this.number(text, style);
    const value = column.storage === "boolean" ? BOOLEANS.get(text.trim().toLowerCase()) : undefined;
    return value === undefined ? undefined : { type: "b", style, value };
  }

  private showsTime(style: string | undefined): boolean {
    return this.sheet.formats[Number(style ?? 0)]?.time !== undefined;
  }

  private number(text: string, style: string | undefined): StoredValue | undefined {
    const { formats, from1904, parts } = this.sheet;
    const readings = readNumber(text);
    const plain = readings?.[parts.setup.options.decimalMark ?? "."] ?? readings?.["."] ?? readings?.[","];
    if (plain === undefined || !hasExactDigits(plain)) return undefined;
    // A sign that the format does not show would be lost.
    if (readings!.currency && !this.showsCurrency(style, readings!.currency)) return undefined;
    const value = String(Number(plain));
    if (isCode(text) && numberText(value, formats[Number(style ?? 0)] ?? GENERAL, from1904) !== text) return undefined;
    return { type: undefined, style: this.showsTime(style) ? this.styles.withFormat(style, "0") : style, value };
  }

  private showsCurrency(style: string | undefined, currency: string): boolean {
    return this.styles.formatCode(style).replaceAll("[$", "[").includes(currency);
  }

  private date(text: string, style: string | undefined, columnStyle: string | undefined): StoredValue | undefined {
    const serial = this.serial(text);
    if (serial === undefined) return undefined;
    const value = String(serial);
    if (this.showsTime(style)) return { type: undefined, style, value };
    const usual = CLOCK.test(text) ? TIME_FORMAT : Number.isInteger(serial) ? DAY_FORMAT : DAY_AND_TIME_FORMAT;
    const isModel = this.showsTime(columnStyle);
    const shown = this.styles.withFormat(style, isModel ? this.styles.formatId(columnStyle) : usual);
    return shown === undefined ? undefined : { type: undefined, style: shown, value };
  }

  private serial(text: string): number | undefined {
    const [, hours, minutes, seconds = 0] = CLOCK.exec(text) ?? [];
    if (hours !== undefined) return (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400;
    const { firstYear, dateOrder } = this.sheet.parts.setup.options;
    const readings = readDate(text, firstYear);
    if (!readings) return undefined;
    const possible = [readings.dmy, readings.mdy, readings.ymd].filter((date) => date !== undefined);
    const settled = (dateOrder && readings[dateOrder]) ?? readings.usual;
    if (!settled && new Set(possible.map(isoDate)).size > 1)
      throw usageError(
        `the date ${quoted(text)} reads in several ways`,
        "write it as YYYY-MM-DD, or give --date-order",
      );
    const date = settled ?? possible[0];
    const serial = date && serialOf(isoDate(date));
    if (serial === undefined || !this.sheet.from1904 || date!.only === "time") return serial;
    return serial < DAYS_1900_TO_1904 ? undefined : serial - DAYS_1900_TO_1904;
  }
}
