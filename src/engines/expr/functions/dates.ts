// The functions on dates.
import { CsvuError, quoted, usageError } from "../../../core/diagnostics/index.js";
import {
  DATE_NUMBERS,
  DAY,
  Decimal,
  dateParser,
  isMissing,
  quarterOf,
  wallClock,
  type DateValue,
} from "../../../core/values/index.js";
import { CodeDate } from "../code-date.js";
import { cached } from "./cached.js";
import type { CallContext } from "./call-context.js";
import { DAY_SECONDS, add, diff, inRange, splitSeconds, startOf, timeValue, withDay } from "./date-arithmetic.js";
import { defineFunction, type CodeFunction } from "./define.js";
import { toZone } from "./zones.js";

const parserFor = cached((firstYear: number | undefined) => cached((layout: string) => dateParser(layout, firstYear)));

function parseDate(text: string, layout: string, context: CallContext): CodeDate | undefined {
  const date = parserFor(context.firstYear)(layout)(text.trim());
  if (date || isMissing(text)) return date && context.dateFrom(text, date);
  throw new CsvuError(`${quoted(text)} is not a date of the layout ${quoted(layout)}`, {
    hint: "correct the cell or the layout",
  });
}

function fromEpoch(count: number, unit: string): DateValue {
  if (unit !== "s" && unit !== "ms") throw usageError(`${quoted(unit)} is not one of its units`, 'give "s" or "ms"');
  const hint = unit === "s" ? 'if these are milliseconds, give "ms"' : "check the number and its unit";
  if (Number.isInteger(count)) {
    const seconds = unit === "s" ? count : Math.floor(count / 1000);
    const rest = unit === "s" ? 0 : count - seconds * 1000;
    return inRange(timeValue(seconds, rest ? String(rest).padStart(3, "0") : "", "Z"), hint);
  }
  const [seconds, fraction] = splitSeconds(Decimal.of(count).times(Decimal.of(unit === "s" ? 1 : 0.001)));
  return inRange(timeValue(seconds, fraction, "Z"), hint);
}

function datePart(name: string, help: string, result: number, read: (date: DateValue) => number): CodeFunction {
  const isTime = name === "hour" || name === "minute";
  return defineFunction({
    name,
    params: ["d: date"],
    returns: "number",
    help,
    example: [`${name}("2024-12-30${isTime ? " 14:05" : ""}")`, String(result)],
    call: ({ value }) => read(isTime ? value : withDay(value)),
  });
}

/** Reads the number that a % code writes. */
function byCode(code: string): (date: DateValue) => number {
  const [, read] = DATE_NUMBERS[code]!;
  return (date) => read(date, wallClock(date));
}

export const DATE_FUNCTIONS = [
  defineFunction({
    name: "date",
    params: ["x: text", "layout?: setting"],
    kindAlone: "date",
    returns: "date",
    help: "The date in a cell or text. A layout has the % codes of reformat.",
    example: ['date("01/02/2024", "%d/%m/%Y")', "2024-02-01"],
    call(value, layout) {
      return layout === undefined ? value : parseDate(value, layout, this);
    },
  }),
  datePart("year", "The year.", 2024, ({ year }) => year),
  datePart("quarter", "The quarter, from 1 to 4.", 4, quarterOf),
  datePart("month", "The month, from 1 to 12.", 12, ({ month }) => month),
  datePart("week", "The ISO week, from 1 to 53.", 1, byCode("V")),
  datePart("day", "The day of the month.", 30, ({ day }) => day),
  datePart("weekday", "The day of the week. Monday is 1.", 1, byCode("u")),
  datePart("hour", "The hour, from 0 to 23.", 14, ({ hour }) => hour),
  datePart("minute", "The minute.", 5, ({ minute }) => minute),
  defineFunction({
    name: "startOf",
    params: ["d: date", "unit: setting"],
    returns: "date",
    help: 'The first day of the "year", "quarter", "month" or "week", the "day", or the full "hour".',
    example: ['startOf("2024-05-17", "quarter")', "2024-04-01"],
    call: ({ value }, unit) => new CodeDate(startOf(value, unit)),
  }),
  defineFunction({
    name: "add",
    params: ["d: date", "n: number", "unit: setting"],
    returns: "date",
    help: 'The date n "years", "quarters", "months", "weeks", "days", "hours", "minutes" or "seconds" later.',
    example: ['add("2024-01-31", 1, "month")', "2024-02-29"],
    call: ({ value }, count, unit) => new CodeDate(add(value, Number(count), unit)),
  }),
  defineFunction({
    name: "diff",
    params: ["later: date", "earlier: date", "unit: setting"],
    returns: "number",
    help: "The whole units between two dates. The units are those of add.",
    example: ['diff("2024-05-16", "1990-05-17", "years")', "33"],
    call: (later, earlier, unit) => diff(later.value, earlier.value, unit),
  }),
  defineFunction({
    name: "toZone",
    params: ["d: date", "zone: setting", "from?: setting"],
    returns: "date",
    help: "The same moment in a time zone. A time with no offset is in UTC, or in the zone given third.",
    example: ['toZone("2024-07-01 12:00", "Europe/Oslo")', "2024-07-01T14:00:00+02:00"],
    call: ({ value }, zone, from) => new CodeDate(toZone(value, zone, from)),
  }),
  defineFunction({
    name: "fromEpoch",
    params: ["n: number", "unit: setting"],
    returns: "date",
    help: 'The moment n seconds ("s") or milliseconds ("ms") after the start of 1970.',
    example: ['fromEpoch(1706659200, "s")', "2024-01-31T00:00:00Z"],
    call: (count, unit) => new CodeDate(fromEpoch(Number(count), unit)),
  }),
  defineFunction({
    name: "today",
    params: [],
    returns: "date",
    help: "The day in UTC on which the run started.",
    example: ['diff(today(), "2024-01-31", "days") > 0', "true"],
    call() {
      return new CodeDate(timeValue(Math.floor(this.startedAt / DAY) * DAY_SECONDS, "", undefined, false));
    },
  }),
];
