// Writes dates by a format with % codes, in English and at the time of day that the cell has.
import { quoted, usageError } from "../diagnostics/index.js";
import { DATE_NUMBERS, WEEKDAY_NAMES, wallClock } from "./calendar.js";
import { MONTH_NAMES, isoDate, type DateValue } from "./date-syntax.js";

const CODES = [
  "Y",
  "y",
  "m",
  "d",
  "j",
  "H",
  "I",
  "p",
  "M",
  "S",
  "f",
  "z",
  "b",
  "B",
  "a",
  "A",
  "q",
  "G",
  "V",
  "s",
] as const;

export type DateCode = (typeof CODES)[number];
export type DateFormatPart = { readonly code: DateCode } | { readonly code?: undefined; readonly text: string };

/** Takes a format apart into its codes and the text between them. Throws on an unknown code, or if there is none. */
export function dateFormatParts(format: string): DateFormatPart[] {
  const known = CODES.map((code) => `%${code}`).join(" ");
  const parts = (format.match(/%.?|[^%]+/gsu) ?? []).map((text): DateFormatPart => {
    if (text === "%%") return { text: "%" };
    if (!text.startsWith("%")) return { text };
    const code = CODES.find((code) => `%${code}` === text);
    if (code) return { code };
    throw usageError(`the date format ${quoted(format)} has the unknown code ${quoted(text)}`, `use ${known} or %%`);
  });
  if (parts.some(({ code }) => code)) return parts;
  throw usageError(`the date format ${quoted(format)} has no % code`, "give iso, or a format such as %d.%m.%Y");
}

/** Whether a format has any of these codes. */
export function hasDateCode(format: string, codes: readonly DateCode[]): boolean {
  return dateFormatParts(format).some(({ code }) => code && codes.includes(code));
}

type CodeWriter = (date: DateValue, clock: Date) => string;

export function quarterOf({ month }: DateValue): number {
  return Math.ceil(month / 3);
}

const WORDS: Partial<Record<DateCode, CodeWriter>> = {
  b: ({ month }) => MONTH_NAMES[month - 1]!.slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1]!,
  a: (_, clock) => WEEKDAY_NAMES[clock.getUTCDay()]!.slice(0, 3),
  A: (_, clock) => WEEKDAY_NAMES[clock.getUTCDay()]!,
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  f: ({ fraction }) => fraction.padEnd(6, "0"),
  z: ({ offset = "Z" }) => (offset === "Z" ? "+0000" : offset.replace(":", "")),
  q: (date) => String(quarterOf(date)),
};

function writerOf(part: DateFormatPart): CodeWriter {
  if (!part.code) return () => part.text;
  const word = WORDS[part.code];
  if (word) return word;
  const [width, read] = DATE_NUMBERS[part.code]!;
  return (date, clock) => String(read(date, clock)).padStart(width, "0");
}

/** `format` is `iso`, or text with % codes. */
export function dateFormatter(format: string): (date: DateValue) => string {
  if (format === "iso") return isoDate;
  const writers = dateFormatParts(format).map(writerOf);
  return (date) => {
    const clock = wallClock(date);
    let text = "";
    for (const write of writers) text += write(date, clock);
    return text;
  };
}
