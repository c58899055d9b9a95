// liquidjs formats dates through the machine's time zone and locale, so its codes are written anew here, on UTC alone.
import { instantOf, type DateValue } from "../../values/index.js";

export const DAY = 86_400_000;

const SHORTHANDS: Record<string, string> = {
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  h: "%b",
};

const LOCALIZED: Record<string, Intl.DateTimeFormatOptions> = {
  a: { weekday: "short" },
  A: { weekday: "long" },
  b: { month: "short" },
  B: { month: "long" },
  c: { year: "numeric", month: "numeric", day: "numeric", hour: "numeric", minute: "numeric", second: "numeric" },
  x: { year: "numeric", month: "numeric", day: "numeric" },
  X: { hour: "numeric", minute: "numeric", second: "numeric" },
  monthOfDay: { day: "numeric", month: "long" },
};

/** A `Date` whose UTC fields are the date as written. */
export function wallClock(date: DateValue): Date {
  return new Date(instantOf({ ...date, offset: undefined }));
}

function daysIntoYear(clock: Date): number {
  return Math.round((clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / DAY);
}

/** The Thursday of a week settles its ISO year and number. */
function thursdayOf(clock: Date): Date {
  return new Date(clock.getTime() + (4 - (clock.getUTCDay() || 7)) * DAY);
}

function weekOf(clock: Date, firstDay: number): number {
  return Math.floor((daysIntoYear(clock) + 7 - ((clock.getUTCDay() + 7 - firstDay) % 7)) / 7);
}

const NUMBERS: Record<string, [width: number, read: (date: DateValue, clock: Date) => number]> = {
  C: [2, ({ year }) => Math.floor(year / 100)],
  Y: [4, ({ year }) => year],
  y: [2, ({ year }) => year % 100],
  m: [2, ({ month }) => month],
  d: [2, ({ day }) => day],
  e: [2, ({ day }) => day],
  H: [2, ({ hour }) => hour],
  k: [2, ({ hour }) => hour],
  I: [2, ({ hour }) => hour % 12 || 12],
  l: [2, ({ hour }) => hour % 12 || 12],
  M: [2, ({ minute }) => minute],
  S: [2, ({ second }) => second],
  s: [0, (date) => Math.floor(instantOf(date) / 1000)],
  j: [3, (_, clock) => daysIntoYear(clock) + 1],
  u: [0, (_, clock) => clock.getUTCDay() || 7],
  w: [0, (_, clock) => clock.getUTCDay()],
  U: [2, (_, clock) => weekOf(clock, 0)],
  W: [2, (_, clock) => weekOf(clock, 1)],
  V: [2, (_, clock) => Math.floor(daysIntoYear(thursdayOf(clock)) / 7) + 1],
  G: [4, (_, clock) => thursdayOf(clock).getUTCFullYear()],
  g: [2, (_, clock) => thursdayOf(clock).getUTCFullYear() % 100],
};

function offsetText({ offset = "Z" }: DateValue, flags: string): string {
  return (offset === "Z" ? "+00:00" : offset).replace(":", flags.includes(":") ? ":" : "");
}

const WORDS: Record<string, (date: DateValue, flags: string, width: number) => string> = {
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  P: ({ hour }) => (hour < 12 ? "am" : "pm"),
  q: ({ day }) => (day > 10 && day < 14 ? undefined : ["th", "st", "nd", "rd"][day % 10]) ?? "th",
  L: ({ fraction }) => fraction.padEnd(3, "0").slice(0, 3),
  N: ({ fraction }, _, width) => fraction.padEnd(width || 9, "0").slice(0, width || 9),
  z: offsetText,
  Z: (date, flags) => ((date.offset ?? "Z") === "Z" ? "UTC" : offsetText(date, flags)),
  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

const formats = new Map<string, Intl.DateTimeFormat>();

function localFormat(code: string, locale: string): Intl.DateTimeFormat {
  const key = `${code} ${locale}`;
  if (!formats.has(key)) {
    const options = { ...LOCALIZED[code], timeZone: "UTC", calendar: "gregory" };
    formats.set(key, new Intl.DateTimeFormat([locale, "en-US"], options));
  }
  return formats.get(key)!;
}

export function strftime(date: DateValue, pattern: string, locale: string): string {
  const clock = wallClock(date);

  function convert(code: string, flags: string, width: number): string | undefined {
    if (code === "B" && /%[-_0]?[de]/.test(pattern)) {
      // Beside a day, many languages inflect the month: marzec, but 5 marca.
      const parts = localFormat("monthOfDay", locale).formatToParts(clock);
      const month = parts.find(({ type }) => type === "month")?.value ?? "";
      if (/\p{L}/u.test(month)) return month;
    }
    if (LOCALIZED[code]) return localFormat(code, locale).format(clock);
    if (SHORTHANDS[code]) return strftime(date, SHORTHANDS[code], locale);
    return NUMBERS[code]?.[1](date, clock).toString() ?? WORDS[code]?.(date, flags, width);
  }

  return pattern.replace(/%([-_0^#:]*)(\d{0,3})[EO]?(.)/g, (whole, flags: string, width: string, code: string) => {
    let text = convert(code, flags, Number(width));
    if (text === undefined) return whole;
    if (flags.includes("^")) text = text.toUpperCase();
    else if (flags.includes("#")) text = /\p{Ll}/u.test(text) ? text.toUpperCase() : text.toLowerCase();
    if (flags.includes("-")) return text;
    const zeros = !flags.includes("_") && (flags.includes("0") || (code in NUMBERS && !"ekl".includes(code)));
    return text.padStart(Number(width) || (NUMBERS[code]?.[0] ?? 0), zeros ? "0" : " ");
  });
}
