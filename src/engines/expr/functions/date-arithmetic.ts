// Moves dates and measures between them. A date keeps its offset, so no change of the clock plays a part.
import { CsvuError, quoted, usageError } from "../../../core/diagnostics/index.js";
import {
  DAY,
  Decimal,
  compareDates,
  instantOf,
  isRealDate,
  isoDate,
  wallClock,
  type DateValue,
} from "../../../core/values/index.js";
import { cached } from "./cached.js";

export const DAY_SECONDS = DAY / 1000;
const MONTHS = { year: 12, quarter: 3, month: 1 };
const SECONDS = { week: 7 * DAY_SECONDS, day: DAY_SECONDS, hour: 3600, minute: 60, second: 1 };

type Unit = keyof typeof MONTHS | keyof typeof SECONDS;

function unitReader<Name extends Unit>(units: readonly Name[], ending: string): (text: string) => Name {
  return cached((text: string) => {
    const unit = units.find((unit) => text === unit || text === `${unit}s`);
    if (unit) return unit;
    throw usageError(
      `${quoted(text)} is not one of its units`,
      `give ${units.map((unit) => `"${unit}${ending}"`).join(", ")}`,
    );
  });
}

const readPeriod = unitReader(["year", "quarter", "month", "week", "day", "hour"], "");
const readUnit = unitReader([...Object.keys(MONTHS), ...Object.keys(SECONDS)] as Unit[], "s");

function isInMonths(unit: Unit): unit is keyof typeof MONTHS {
  return unit in MONTHS;
}

function isBelowDay(unit: Unit): boolean {
  return !isInMonths(unit) && SECONDS[unit] < DAY_SECONDS;
}

/** The same date, unless it is only a time of day. */
export function withDay(date: DateValue): DateValue {
  if (date.only !== "time") return date;
  throw new CsvuError(`${isoDate(date)} is a time with no day`, {
    hint: 'join it to its day, as in $day + " " + $time',
  });
}

export function inRange(date: DateValue, hint = "check the numbers and their unit"): DateValue {
  if (date.year >= 0 && date.year <= 9999) return date;
  throw new CsvuError("the result is not in the years 0 to 9999", { hint });
}

function dayValue(year: number, month: number, day: number): DateValue {
  return { year, month, day, hasTime: false, hour: 0, minute: 0, second: 0, fraction: "", offset: undefined };
}

/** The time that a clock shows so many whole seconds after it showed the start of 1970. */
export function timeValue(seconds: number, fraction: string, offset: string | undefined, hasTime = true): DateValue {
  const clock = new Date(seconds * 1000);
  const time = seconds - Math.floor(seconds / DAY_SECONDS) * DAY_SECONDS;
  return {
    year: clock.getUTCFullYear(),
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hasTime,
    hour: Math.floor(time / 3600),
    minute: Math.floor(time / 60) % 60,
    second: time % 60,
    fraction,
    offset,
  };
}

/** Whole seconds since 1970. Those of `instantOf` could round up from a long fraction. */
export function epochSeconds(date: DateValue): number {
  return instantOf(date.fraction ? { ...date, fraction: "" } : date) / 1000;
}

/** Whole seconds since 1970 on the date's own clock. */
function clockSeconds(date: DateValue): number {
  return epochSeconds(date.offset ? { ...date, offset: undefined } : date);
}

/** The whole seconds at or below an exact number of them, and the digits that remain. */
export function splitSeconds(seconds: Decimal): [whole: number, fraction: string] {
  const nearest = seconds.round(0);
  const whole = nearest.compare(seconds) > 0 ? nearest.minus(Decimal.of(1)) : nearest;
  return [whole.toNumber(), seconds.minus(whole).toString().slice(2)];
}

export function startOf(date: DateValue, periodName: string): DateValue {
  const period = readPeriod(periodName);
  if (period === "hour") {
    const timed = date.hasTime ? date : dayValue(date.year, date.month, date.day);
    return { ...timed, hasTime: true, minute: 0, second: 0, fraction: "" };
  }
  const { year, month, day } = withDay(date);
  if (isInMonths(period)) return dayValue(year, month - ((month - 1) % MONTHS[period]), 1);
  const start = dayValue(year, month, day);
  return period === "day" ? start : add(start, -((wallClock(start).getUTCDay() + 6) % 7), "day");
}

/** A day that the month does not have becomes its last. */
function addMonths(date: DateValue, count: number): DateValue {
  const months = date.year * 12 + date.month - 1 + count;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  const moved = { ...date, year, month };
  while (moved.day > 28 && !isRealDate(moved)) moved.day--;
  return moved;
}

function addSeconds(date: DateValue, count: number, size: number): DateValue {
  const [seconds, fraction] = Number.isInteger(count)
    ? [count * size, date.fraction]
    : splitSeconds(
        Decimal.of(count)
          .times(Decimal.of(size))
          .plus(Decimal.of(`0.${date.fraction}`))
          .round(9),
      );
  const total = clockSeconds(date) + seconds;
  if (date.only !== "time") return timeValue(total, fraction, date.offset, date.hasTime || size < DAY_SECONDS);
  // A time of day goes round the clock.
  return { ...timeValue(((total % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS, fraction, date.offset), only: "time" };
}

export function add(date: DateValue, count: number, unitName: string): DateValue {
  const unit = readUnit(unitName);
  if (!isBelowDay(unit)) {
    withDay(date);
    if (!Number.isInteger(count)) {
      throw new CsvuError(`${count} is not a whole number of ${unit}s`, { hint: "round it, or use a smaller unit" });
    }
  }
  return inRange(isInMonths(unit) ? addMonths(date, count * MONTHS[unit]) : addSeconds(date, count, SECONDS[unit]));
}

/** The most months that can be added to `earlier` without passing `later`. */
function monthsBetween(later: DateValue, earlier: DateValue): number {
  // Their offsets may differ, so the count starts one too high.
  let months = (later.year - earlier.year) * 12 + later.month - earlier.month + 1;
  while (compareDates(addMonths(earlier, months), later) > 0) months--;
  return months;
}

function secondsBetween(later: DateValue, earlier: DateValue): number {
  const isShort = earlier.fraction !== "" && Number(`0.${later.fraction}`) < Number(`0.${earlier.fraction}`);
  return epochSeconds(later) - epochSeconds(earlier) - Number(isShort);
}

/** Whole units, and negative if `later` is the earlier one. */
export function diff(later: DateValue, earlier: DateValue, unitName: string): number {
  const unit = readUnit(unitName);
  if (later.only !== "time" || earlier.only !== "time" || !isBelowDay(unit)) [later, earlier].forEach(withDay);
  if (compareDates(later, earlier) < 0) return 0 - diff(earlier, later, unit);
  return Math.floor(
    isInMonths(unit) ? monthsBetween(later, earlier) / MONTHS[unit] : secondsBetween(later, earlier) / SECONDS[unit],
  );
}
