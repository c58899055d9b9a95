// liquidjs formats dates through the machine's time zone and locale, so its codes are written anew here, on UTC alone.
import { DATE_NUMBERS, wallClock, type DateValue } from "../../../../core/values/index.js";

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
    return DATE_NUMBERS[code]?.[1](date, clock).toString() ?? WORDS[code]?.(date, flags, width);
  }

  return pattern.replace(/%([-_0^#:]*)(\d{0,3})[EO]?(.)/g, (whole, flags: string, width: string, code: string) => {
    let text = convert(code, flags, Number(width));
    if (text === undefined) return whole;
    if (flags.includes("^")) text = text.toUpperCase();
    else if (flags.includes("#")) text = /\p{Ll}/u.test(text) ? text.toUpperCase() : text.toLowerCase();
    if (flags.includes("-")) return text;
    const zeros = !flags.includes("_") && (flags.includes("0") || (code in DATE_NUMBERS && !"ekl".includes(code)));
    return text.padStart(Number(width) || (DATE_NUMBERS[code]?.[0] ?? 0), zeros ? "0" : " ");
  });
}
