// Liquid's own % codes. liquidjs formats dates in the machine's time zone and locale, so its formatter is not used.
import { strftime as compilePattern, type DateCodeWriter, type DateValue } from "../../../../core/values/index.js";

type Formatter = (date: DateValue) => string;

const LOCALIZED: Record<string, Intl.DateTimeFormatOptions> = {
  a: { weekday: "short" },
  A: { weekday: "long" },
  b: { month: "short" },
  B: { month: "long" },
  c: { year: "numeric", month: "numeric", day: "numeric", hour: "numeric", minute: "numeric", second: "numeric" },
  x: { year: "numeric", month: "numeric", day: "numeric" },
  X: { hour: "numeric", minute: "numeric", second: "numeric" },
};

/** Patterns can come from cells, so the cache is limited. */
const MAX_CACHED = 256;

const intlFormats = new Map<string, Intl.DateTimeFormat>();
const formatters = new Map<string, Formatter>();

function intlFormat(key: string, options: Intl.DateTimeFormatOptions, locale: string): Intl.DateTimeFormat {
  key += ` ${locale}`;
  if (!intlFormats.has(key))
    intlFormats.set(
      key,
      new Intl.DateTimeFormat([locale, "en-US"], { ...options, timeZone: "UTC", calendar: "gregory" }),
    );
  return intlFormats.get(key)!;
}

/** Beside a day, many languages inflect the month: marzec, but 5 marca. */
function inflectedMonth(clock: Date, locale: string): string | undefined {
  const parts = intlFormat("monthOfDay", { day: "numeric", month: "long" }, locale).formatToParts(clock);
  return parts.find(({ type, value }) => type === "month" && /\p{L}/u.test(value))?.value;
}

function compile(pattern: string, locale: string): Formatter {
  const codes: Record<string, DateCodeWriter> = {
    q: ({ day }) => (day > 10 && day < 14 ? undefined : ["th", "st", "nd", "rd"][day % 10]) ?? "th",
  };
  for (const [code, options] of Object.entries(LOCALIZED)) {
    const inflects = code === "B" && /%[-_0]?[de]/.test(pattern);
    codes[code] = (_, clock) =>
      (inflects ? inflectedMonth(clock, locale) : undefined) ?? intlFormat(code, options, locale).format(clock);
  }
  return compilePattern(pattern, codes);
}

export function strftime(date: DateValue, pattern: string, locale: string): string {
  const key = `${locale} ${pattern}`;
  if (!formatters.has(key)) {
    if (formatters.size === MAX_CACHED) formatters.clear();
    formatters.set(key, compile(pattern, locale));
  }
  return formatters.get(key)!(date);
}
