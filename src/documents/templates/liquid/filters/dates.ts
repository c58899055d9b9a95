// Liquid filters for dates.
import { DAY, instantOf, isoDate, wallClock, type DateValue } from "../../../../core/values/index.js";
import type { Filter, Filters } from "../library.js";
import { isAbsent, isNumber, requireDate, requireInteger, requireNumber, valueError } from "../read-values.js";
import { isNil, textOf } from "../values.js";
import { strftime } from "./strftime.js";

const DEFAULT_PATTERN = "%A, %B %-e, %Y at %-l:%M %P %z";

function dateAt(instant: number, cause: unknown): DateValue {
  const clock = new Date(instant);
  const year = clock.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) throw valueError(cause, "leads outside the years 0 to 9999", "correct it");
  return requireDate(clock.toISOString());
}

/** As in Liquid, a number is seconds since 1970. A cell of digits is not treated as such a number. */
function readInput(input: unknown): DateValue {
  if (input === "now" || input === "today") return dateAt(Date.now(), input);
  return isNumber(input) ? dateAt(requireNumber(input).toNumber() * 1000, input) : requireDate(input);
}

/** `zone` is a name, or minutes behind UTC. */
function offsetIn(zone: unknown, instant: number): string {
  if (isNumber(zone)) {
    const minutes = requireInteger(zone, -1439, 1439);
    return (minutes > 0 ? "-" : "+") + new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  }
  try {
    const format = new Intl.DateTimeFormat("en-US", { timeZone: textOf(zone), timeZoneName: "longOffset" });
    return /GMT([+-]\d\d:\d\d)/.exec(format.format(instant))?.[1] ?? "Z";
  } catch {
    throw valueError(zone, "is not a time zone", 'give one such as "Europe/Oslo"');
  }
}

function inZone(date: DateValue, zone: unknown): DateValue {
  const instant = instantOf(date);
  const offset = offsetIn(zone, instant);
  const shift = wallClock(date).getTime() - instantOf({ ...date, offset });
  return { ...dateAt(instant + shift, zone), offset };
}

export function dateFilters(locale: string): Filters {
  function format(input: unknown, pattern: unknown, zone?: unknown, language = locale): string {
    if (isAbsent(input)) return "";
    const date = isNil(zone) ? readInput(input) : inZone(readInput(input), zone);
    return strftime(date, isNil(pattern) ? DEFAULT_PATTERN : textOf(pattern), language);
  }

  const spelled =
    (month: string): Filter =>
    (input, type, style) => {
      if (type !== "ordinal") return format(input, `%d ${month} %Y`);
      return format(input, style === "US" ? `${month} %-d%q, %Y` : `%-d%q ${month} %Y`);
    };

  return {
    date: (input, pattern, zone) => format(input, pattern, zone),
    date_to_xmlschema: (input) => format(input, "%FT%T%:z"),
    date_to_rfc822: (input) => format(input, "%a, %d %b %Y %T %z", undefined, "en-US"),
    date_to_string: spelled("%b"),
    date_to_long_string: spelled("%B"),
    add_days(input, days) {
      const { only, ...date } = readInput(input);
      if (only === "time") throw valueError(input, "is a time with no day", "give a date");
      const { year, month, day } = dateAt(wallClock(date).getTime() + requireInteger(days, -4e6, 4e6) * DAY, days);
      return isoDate({ ...date, year, month, day, hasTime: date.hasTime && input !== "today" });
    },
  };
}
