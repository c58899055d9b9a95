// Writes dates by a pattern with % codes, at the time of day that the date has. The machine's zone plays no part.
import { DATE_NUMBERS, WEEKDAY_NAMES, wallClock } from "./calendar.js";
import { MONTH_NAMES, type DateValue } from "./date-syntax.js";

/** `clock` is the date's `wallClock`. `flags` and `width` stand between the `%` and the code. */
export type DateCodeWriter = (date: DateValue, clock: Date, flags: string, width: number) => string;
export type DateCodeWriters = Readonly<Record<string, DateCodeWriter>>;

type PartWriter = (date: DateValue, clock: Date) => string;

const DIRECTIVE = /%([-_0^#:]*)(\d{0,3})[EO]?(.)/g;

export const SHORTHANDS: Record<string, string> = {
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  h: "%b",
};

function offsetText({ offset = "Z" }: DateValue, flags: string): string {
  return (offset === "Z" ? "+00:00" : offset).replace(":", flags.includes(":") ? ":" : "");
}

const TEXT_CODES: DateCodeWriters = {
  a: (_, clock) => WEEKDAY_NAMES[clock.getUTCDay()]!.slice(0, 3),
  A: (_, clock) => WEEKDAY_NAMES[clock.getUTCDay()]!,
  b: ({ month }) => MONTH_NAMES[month - 1]!.slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1]!,
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  P: ({ hour }) => (hour < 12 ? "am" : "pm"),
  L: ({ fraction }) => fraction.padEnd(3, "0").slice(0, 3),
  N: ({ fraction }, _clock, _flags, width) => fraction.padEnd(width || 9, "0").slice(0, width || 9),
  z: (date, _, flags) => offsetText(date, flags),
  Z: (date, _, flags) => ((date.offset ?? "Z") === "Z" ? "UTC" : offsetText(date, flags)),
  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

function codeWriter(code: string, extraCodes: DateCodeWriters): DateCodeWriter | undefined {
  const read = DATE_NUMBERS[code]?.[1];
  if (read) return (date, clock) => String(read(date, clock));
  if (SHORTHANDS[code]) return patternWriter(SHORTHANDS[code], extraCodes);
  return extraCodes[code] ?? TEXT_CODES[code];
}

/** Applies a directive's padding and letter case. */
function directiveWriter(write: DateCodeWriter, code: string, flags: string, width: number): PartWriter {
  const length = flags.includes("-") ? 0 : width || (DATE_NUMBERS[code]?.[0] ?? 0);
  const zeros = !flags.includes("_") && (flags.includes("0") || (code in DATE_NUMBERS && !"ekl".includes(code)));
  const upper = flags.includes("^");
  const swap = flags.includes("#");
  return (date, clock) => {
    let text = write(date, clock, flags, width);
    if (upper) text = text.toUpperCase();
    else if (swap) text = /\p{Ll}/u.test(text) ? text.toUpperCase() : text.toLowerCase();
    return text.length < length ? text.padStart(length, zeros ? "0" : " ") : text;
  };
}

function patternWriter(pattern: string, extraCodes: DateCodeWriters): PartWriter {
  const parts: (string | PartWriter)[] = [];
  let end = 0;
  for (const { 0: directive, 1: flags, 2: width, 3: code, index } of pattern.matchAll(DIRECTIVE)) {
    const write = codeWriter(code!, extraCodes);
    if (!write) continue;
    if (index > end) parts.push(pattern.slice(end, index));
    parts.push(directiveWriter(write, code!, flags!, Number(width)));
    end = index + directive.length;
  }
  if (end < pattern.length) parts.push(pattern.slice(end));
  return (date, clock) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : part(date, clock);
    return text;
  };
}

/** Whether a code is written from the date's own parts. Making a `Date` takes longer than the writing. */
function isClockFree(code: string, extraCodes: DateCodeWriters): boolean {
  return "YymdeHIMSFT".includes(code) || ("bBpz".includes(code) && !(code in extraCodes));
}

/** `extraCodes` adds codes, or replaces those that write English words. An unknown code is written as it stands. */
export function strftime(pattern: string, extraCodes: DateCodeWriters): (date: DateValue) => string {
  const write = patternWriter(pattern, extraCodes);
  const needsClock = [...pattern.matchAll(DIRECTIVE)].some(({ 3: code }) => !isClockFree(code!, extraCodes));
  const unused = new Date(NaN);
  return (date) => write(date, needsClock ? wallClock(date) : unused);
}
