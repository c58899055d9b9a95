// The ways people write dates. The machine's time zone and locale play no part.
import type { DateOrder } from "../table/index.js";
import { bareText } from "./number-syntax.js";

export interface DateValue {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
  readonly hasTime: boolean;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits after the seconds' point, as written. */
  readonly fraction: string;
  /** `Z` or `+02:00`, where the cell has one. */
  readonly offset: string | undefined;
  /** A month stands for its first day, and a time of day for that time on 1 January 1970. */
  readonly only?: "month" | "time";
  /** Whether the cell left the century out, and no `--first-year` said which it is. */
  readonly isCenturyAssumed?: boolean;
}

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

export const OFFSET = String.raw`[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?`;
const ZONE = String.raw`(?: ?(?<zone>Z|(?:UTC|GMT)(?:${OFFSET})?|${OFFSET}))?`;
const WEEKDAY = String.raw`(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? )?`;
const TIME =
  String.raw`(?:(?:T|(?<=[a-z]{3}/?(?:\d\d){1,2}):|,?\s+)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?` +
  String.raw`(?:\s?(?<half>[AP])\.?M\.?)?${ZONE})?`;

/** Hungarian and Croatian close a dotted date with one more dot. */
const LAST_DOT = String.raw`(?:(?<=\. ?\d+)\.)?`;

function layout(date: string): RegExp {
  return new RegExp(`^${WEEKDAY}${date}${TIME}$`, "i");
}

const YEAR_FIRST = layout(String.raw`(?<year>\d{4})(?<mark>[-/]|\. ?)(?<month>\d\d?)\k<mark>(?<day>\d\d?)${LAST_DOT}`);
/** ISO 8601 without its marks. Only with a time, as eight bare digits are a number. */
const COMPACT = new RegExp(
  String.raw`^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)T(?<hour>\d\d)(?<minute>\d\d)` +
    String.raw`(?:(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?${ZONE}$`,
);
const DAY_AND_NAME = layout(
  String.raw`(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-](?<name>[a-z]{3,9})\.?,?[ /-](?<year>\d{4}|\d\d)`,
);
const GLUED_NAME = layout(String.raw`(?<day>\d\d?)(?<name>[a-z]{3,9})(?<year>\d{4}|(?<=^\d\d[a-z]{3})\d\d)`);
const NAME_AND_DAY = layout(String.raw`(?<name>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})`);
const NUMBERS = layout(
  String.raw`(?<first>\d\d?)(?<mark>[-/]|\. ?)(?<middle>\d\d?)\k<mark>(?<last>\d{4}|\d\d)${LAST_DOT}`,
);
/** Chinese, Japanese and Korean, perhaps with a weekday in parentheses. */
const EAST_ASIAN = /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일](?: ?\(.\))? ?)?/;
const EAST_ASIAN_TIME = /(\d\d?)[時时시] ?(\d\d?)[分분](?: ?(\d\d?)[秒초])?$/;

const MONTHS = [/^(?<year>\d{4})-(?<month>\d\d)$/, /^(?<name>[a-z]{3,9})\.?,?[ -](?<year>\d{4})$/i];
const TIME_ALONE = new RegExp(`^${TIME}$`, "i");
/** How all of these patterns start. Codes and addresses are spared their compiling, which takes some 10 ms. */
const DATE_START = /^(?:\d|[a-z]{3,9}\.?,?[ -])/i;

type Parts = Record<string, string | undefined>;

/** Two digits read as one of the hundred years from `firstYear` on. */
export function fullYear(digits: string, firstYear = 1969): number {
  const year = Number(digits);
  return digits.length > 2 ? year : firstYear + ((year + 100 - (firstYear % 100)) % 100);
}

/** The cell in the characters that the layouts above are written for. */
export function plainDateText(cell: string): string {
  if (!/[^ -&(-<>-~]/.test(cell)) return cell.trim();
  const two = (digits = "0"): string => digits.padStart(2, "0");
  return bareText(cell)
    .replace(/[\u00a0\u2009\u202f\u3000]/g, " ")
    .replace(
      EAST_ASIAN,
      (_, year: string, month: string, day?: string) => `${year}-${two(month)}${day ? `-${day} ` : ""}`,
    )
    .replace(
      EAST_ASIAN_TIME,
      (_, hour: string, minute: string, second?: string) => `${hour}:${two(minute)}:${two(second)}`,
    )
    .trim();
}

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isRealDate({ year, month, day, hour, minute, second }: DateValue): boolean {
  return (
    month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month) && hour < 24 && minute < 60 && second < 61
  );
}

export function offsetOf(zone: string | undefined): string | undefined {
  if (zone === undefined) return undefined;
  const [, hours, minutes = "00"] = /([+-]\d\d):?(\d\d)?/.exec(zone) ?? [];
  return hours ? `${hours}:${minutes}` : "Z";
}

function build(
  year: string,
  month: number | string,
  day: string,
  time: Parts,
  firstYear?: number,
): DateValue | undefined {
  let hour = Number(time.hour ?? 0);
  if (time.half && hour > 12) return undefined;
  if (time.half) hour = (hour % 12) + (time.half.toUpperCase() === "P" ? 12 : 0);
  const date = {
    year: fullYear(year, firstYear),
    month: Number(month),
    day: Number(day),
    hasTime: time.hour !== undefined,
    hour,
    minute: Number(time.minute ?? 0),
    second: Number(time.second ?? 0),
    fraction: time.fraction ?? "",
    offset: offsetOf(time.zone),
  };
  if (!isRealDate(date)) return undefined;
  return year.length === 2 && firstYear === undefined ? { ...date, isCenturyAssumed: true } : date;
}

function monthNumber(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** A cell's readings under each order of day, month and year; undefined where it has none. */
export interface DateReadings extends Readonly<Record<DateOrder, DateValue | undefined>> {
  /** The reading that needs no `--date-order`, if the layout has one. */
  readonly usual: DateValue | undefined;
  /** Whether the layout is that of 31.01.2024, where the day is first unless something says otherwise. */
  readonly dotted: boolean;
  /** Whether the year has two digits, so that the cell may as well be a version or a code. */
  readonly shortYear: boolean;
}

/** Undefined if the text does not look like a date. If it does but the day does not exist, it has no readings. */
export function readDate(cell: string, firstYear?: number): DateReadings | undefined {
  const trimmed = cell.trim();
  if (trimmed.length < 6 || trimmed.length > 80) return undefined;
  const text = plainDateText(trimmed);
  return DATE_START.test(text) ? (readLayout(text, firstYear) ?? readAsOf(text, firstYear)) : undefined;
}

/** Brokers write the day of the booking, and then the day from which it counts. */
function readAsOf(text: string, firstYear: number | undefined): DateReadings | undefined {
  const [, booked, effective] = (text.length > 18 && /^(.+) as of (.+)$/i.exec(text)) || [];
  return booked && hasDate(readLayout(effective!, firstYear)) ? readLayout(booked, firstYear) : undefined;
}

function readLayout(text: string, firstYear: number | undefined): DateReadings | undefined {
  const plain = (
    YEAR_FIRST.exec(text) ??
    DAY_AND_NAME.exec(text) ??
    NAME_AND_DAY.exec(text) ??
    COMPACT.exec(text) ??
    GLUED_NAME.exec(text)
  )?.groups;
  if (plain) {
    const month = plain.month ?? monthNumber(plain.name!);
    if (month === 0) return undefined;
    const date = build(plain.year!, month, plain.day!, plain, firstYear);
    return { usual: date, dmy: date, mdy: date, ymd: date, dotted: false, shortYear: false };
  }
  const parts = NUMBERS.exec(text)?.groups;
  if (!parts) return undefined;
  const { first, middle, last } = parts as Record<"first" | "middle" | "last", string>;
  const shortYear = last.length === 2;
  const dotted = parts.mark!.startsWith(".");
  // 1.2.10 is a version.
  if (dotted && shortYear && first.length + middle.length < 4) return undefined;
  const dmy = build(last, middle, first, parts, firstYear);
  return {
    usual: dotted ? dmy : undefined,
    dotted,
    dmy,
    mdy: build(last, first, middle, parts, firstYear),
    ymd: shortYear && first.length === 2 ? build(first, middle, last, parts, firstYear) : undefined,
    shortYear,
  };
}

/** Whether the readings name a real day under some order. */
export function hasDate(readings: DateReadings | undefined): readings is DateReadings {
  return (readings?.dmy ?? readings?.mdy ?? readings?.ymd) !== undefined;
}

/** `2024-01`, `Jan 2024` or `14:30`. */
export function readMonthOrTime(cell: string): DateValue | undefined {
  const text = plainDateText(cell);
  if (text.length < 4 || text.length > 40 || !DATE_START.test(text)) return undefined;
  const month = (MONTHS[0]!.exec(text) ?? MONTHS[1]!.exec(text))?.groups;
  const time = month ? undefined : TIME_ALONE.exec(`T${text}`)?.groups;
  const date = month
    ? build(month.year!, month.month ?? monthNumber(month.name!), "1", {})
    : time && build("1970", 1, "1", time);
  return date && { ...date, only: month ? "month" : "time" };
}

/** Several times as fast as `Date.UTC`, which also reads years below 100 as 19xx. */
function daysSince1970({ year, month, day }: DateValue): number {
  // Years are counted from March, so that a leap day comes last.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

/** Milliseconds since 1970. A time with no offset counts as UTC. */
export function instantOf(date: DateValue): number {
  const { offset = "Z" } = date;
  const shift =
    offset === "Z" ? 0 : Number(`${offset[0]}1`) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4)));
  const minutes = (daysSince1970(date) * 24 + date.hour) * 60 + date.minute - shift;
  return (minutes * 60 + date.second) * 1000 + (date.fraction ? Number(`0.${date.fraction}`) * 1000 : 0);
}

/** Negative if `a` is earlier. Unlike a difference of instants, it is exact to the last digit of the seconds. */
export function compareDates(a: DateValue, b: DateValue): number {
  if (a.fraction === "" && b.fraction === "") return instantOf(a) - instantOf(b);
  const seconds = instantOf({ ...a, fraction: "" }) - instantOf({ ...b, fraction: "" });
  return seconds || Number(`0.${a.fraction}`) - Number(`0.${b.fraction}`);
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

function dayText({ year, month, day }: DateValue): string {
  return `${String(year).padStart(4, "0")}-${twoDigits(month)}-${twoDigits(day)}`;
}

function clockText({ hour, minute, second }: DateValue): string {
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
}

/** `2024-01-31`, with the time and the offset where the value has them. */
export function isoDate(date: DateValue): string {
  const day = dayText(date);
  if (!date.hasTime) return date.only === "month" ? day.slice(0, -3) : day;
  const fraction = date.fraction && `.${date.fraction}`;
  const time = `${clockText(date)}${fraction}${date.offset ?? ""}`;
  return date.only === "time" ? time : `${day}T${time}`;
}

/** A moment or a time of day in UTC, with up to so many decimals. */
export function utcText(date: DateValue, decimals: number): string {
  const isUtc = (date.offset ?? "Z") === "Z" && date.second < 60;
  const moment = isUtc
    ? `${dayText(date)}T${clockText(date)}`
    : new Date(instantOf({ ...date, fraction: "" })).toISOString().slice(0, -5);
  const seconds = date.only === "time" ? moment.slice(-8) : moment;
  if (!date.fraction) return seconds;
  return `${seconds}.${date.fraction.slice(0, decimals)}`.replace(/\.?0*$/, "");
}
