// Reads dates whose layout the user gives with % codes.
import { DATE_NUMBERS, DAY, WEEKDAY_NAMES, wallClock } from "./calendar.js";
import { dateFormatParts, quarterOf, type DateCode, type DateFormatPart } from "./date-format.js";
import { MONTH_NAMES, OFFSET, fullYear, isRealDate, offsetOf, readDate, type DateValue } from "./date-syntax.js";
import { literal } from "./patterns.js";

/** A part of a date that a cell gives. Names, such as those of `%b` and `%a`, have become numbers. */
type DatePart = "Y" | "m" | "d" | "j" | "H" | "I" | "p" | "M" | "S" | "q" | "G" | "V" | "s" | "w";
type DateParts = Partial<Record<DatePart, number>>;

interface CodeReader {
  readonly datePart: DatePart;
  readonly pattern: string;
  readonly read: (text: string, firstYear: number | undefined) => number;
}

/** Used when a layout has no year. It is a leap year, so that 29 February can be read. */
const ANY_YEAR = 2000;
const ONE_OR_TWO_DIGITS = String.raw`\d\d?`;
const ISO = /^\d{4}-?\d\d-?\d\d(?:$|[T ])/;

function digits(datePart: DatePart, pattern = ONE_OR_TWO_DIGITS): CodeReader {
  return { datePart, pattern, read: Number };
}

function named(datePart: DatePart, names: readonly string[], first: number): CodeReader {
  const short = names.map((name) => name.slice(0, 3).toLowerCase());
  const read = (text: string): number => short.indexOf(text.slice(0, 3).toLowerCase()) + first;
  return { datePart, pattern: [...names, ...short].join("|"), read };
}

/** The fraction of a second and the zone are kept as text. */
const TEXT_PATTERNS = { f: String.raw`\d{1,9}`, z: `Z|${OFFSET}` };

const READERS: Record<Exclude<DateCode, "f" | "z">, CodeReader> = {
  Y: digits("Y", String.raw`\d{4}`),
  y: { datePart: "Y", pattern: String.raw`\d\d`, read: fullYear },
  m: digits("m"),
  d: digits("d"),
  e: digits("d", String.raw` ?\d\d?`),
  u: { datePart: "w", pattern: "[1-7]", read: (text) => Number(text) % 7 },
  j: digits("j", String.raw`\d{1,3}`),
  H: digits("H"),
  I: digits("I"),
  p: named("p", ["AM", "PM"], 0),
  M: digits("M"),
  S: digits("S"),
  b: named("m", MONTH_NAMES, 1),
  B: named("m", MONTH_NAMES, 1),
  a: named("w", WEEKDAY_NAMES, 0),
  A: named("w", WEEKDAY_NAMES, 0),
  q: digits("q", "[1-4]"),
  G: digits("G", String.raw`\d{4}`),
  V: digits("V"),
  s: digits("s", String.raw`-?\d{1,12}`),
};

function isDigits(part: DateFormatPart | undefined): boolean {
  return part?.code !== undefined && !"aAbBpz".includes(part.code);
}

function patternOf(part: DateFormatPart, at: number, parts: readonly DateFormatPart[]): string {
  if (!part.code) return literal(part.text).replace(/\s+/g, String.raw`\s+`);
  if (part.code === "f" || part.code === "z") return `(${TEXT_PATTERNS[part.code]})`;
  const { pattern } = READERS[part.code];
  // With nothing between the numbers, 2024111 could be January or November.
  const needsBoth = pattern === ONE_OR_TWO_DIGITS && (isDigits(parts[at - 1]) || isDigits(parts[at + 1]));
  return `(${needsBoth ? String.raw`\d\d` : pattern})`;
}

function dateOf(values: DateParts): DateValue {
  const { Y, G, m, d = 1, j, q = 1, H, I, p = 0, M, S, V, w = 1, s } = values;
  const date: DateValue = {
    year: Y ?? G ?? ANY_YEAR,
    month: m ?? 3 * q - 2,
    day: d,
    hasTime: (H ?? I ?? M ?? S ?? s) !== undefined,
    hour: H ?? ((I ?? 0) % 12) + 12 * p,
    minute: M ?? 0,
    second: S ?? 0,
    fraction: "",
    offset: undefined,
  };
  if (s !== undefined) {
    const clock = new Date(s * 1000);
    const time = { hour: clock.getUTCHours(), minute: clock.getUTCMinutes(), second: clock.getUTCSeconds() };
    return { ...onDayOf(clock, date), ...time, offset: "Z" };
  }
  if (j !== undefined) return onDayOf(wallClock({ ...date, month: 1, day: j }), date);
  if ((V ?? G) === undefined || (m !== undefined && values.d !== undefined)) return date;
  // 4 January is always in week 1.
  const fourth = wallClock({ ...date, year: G ?? date.year, month: 1, day: 4 });
  const days = 7 * ((V ?? 1) - 1) + (w || 7) - (fourth.getUTCDay() || 7);
  return onDayOf(new Date(fourth.getTime() + days * DAY), date);
}

function onDayOf(clock: Date, date: DateValue): DateValue {
  return { ...date, year: clock.getUTCFullYear(), month: clock.getUTCMonth() + 1, day: clock.getUTCDate() };
}

/** False for a Monday that was a Tuesday, or week 53 of a year that has 52. */
function agrees(date: DateValue, values: DateParts): boolean {
  const clock = wallClock(date);
  const hasYear = (values.Y ?? values.G ?? values.s) !== undefined;
  return (Object.keys(values) as DatePart[]).every((datePart) => {
    if (datePart === "q") return quarterOf(date) === values.q;
    if (datePart === "p") return Math.floor(date.hour / 12) === values.p;
    if (datePart === "w" && !hasYear) return true;
    // Beside a week and no month, %Y is the week's year.
    const code = datePart === "Y" && values.V !== undefined && values.m === undefined ? "G" : datePart;
    return DATE_NUMBERS[code]![1](date, clock) === values[datePart];
  });
}

/**
 * The result gives undefined for text that has another layout or names no real day. A part that the layout leaves out takes its
 * first value: `%Y-%m` reads as the first of the month, and `%G-W%V` as a Monday.
 */
export function dateParser(layout: string, firstYear?: number): (text: string) => DateValue | undefined {
  if (layout === "iso") return (text) => (ISO.test(text) ? readDate(text)?.usual : undefined);
  const parts = dateFormatParts(layout.trim());
  const pattern = new RegExp(`^${parts.map(patternOf).join("")}$`, "i");
  const codes = parts.flatMap(({ code }) => (code ? [code] : []));
  const century = firstYear === undefined && codes.includes("y") && !codes.includes("Y") && { isCenturyAssumed: true };
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return undefined;
    const values: DateParts = {};
    const texts: { f?: string; z?: string } = {};
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at]!;
      if (code === "f" || code === "z") {
        texts[code] = match[at + 1]!;
        continue;
      }
      const { datePart, read } = READERS[code];
      const value = read(match[at + 1]!, firstYear);
      if ((values[datePart] ??= value) !== value) return undefined;
    }
    const whole = dateOf(values);
    const date = { ...whole, ...century, fraction: texts.f ?? "", offset: whole.offset ?? offsetOf(texts.z) };
    return date.year >= 0 && date.year <= 9999 && isRealDate(date) && agrees(date, values) ? date : undefined;
  };
}
