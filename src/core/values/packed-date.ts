// A date as two doubles: the milliseconds from 1970 to its whole second, and its form, which holds all else.
//
// From the lowest bit, a form has: whether there is a time, whether that is a leap second, two bits for `only`, twelve
// for the zone, four for the number of decimals, and then the nanoseconds. `kernel/assembly/dates.ts` mirrors this.
import { instantOf, type DateValue } from "./date-syntax.js";

const HAS_TIME = 1;
const IS_LEAP_SECOND = 2;
const ONLY_SHIFT = 2;
const ZONE_SHIFT = 4;
const DIGITS_SHIFT = 16;
const NANOSECOND = 2 ** 20;
const ONLY = [undefined, "month", "time"] as const;

/** A form has no room for more decimals. */
export const PACKED_DECIMALS = 9;

export function wholeInstantOf(date: DateValue): number {
  return instantOf(date.fraction ? { ...date, fraction: "" } : date);
}

export function nanosecondsOf(form: number): number {
  return Math.floor(form / NANOSECOND);
}

/** Whether the seconds were written with decimals. */
export function hasFraction(form: number): boolean {
  return form >= 1 << DIGITS_SHIFT;
}

/** 0 is none and 1 is UTC. After those come the minutes, each with a plus and with a minus. */
function zoneCode(offset: string | undefined): number {
  if (offset === undefined || offset === "Z") return offset ? 1 : 0;
  return 2 + 2 * (60 * Number(offset.slice(1, 3)) + Number(offset.slice(4))) + (offset[0] === "-" ? 1 : 0);
}

export function formOf({ hasTime, second, only, offset, fraction }: DateValue): number {
  const flags = (hasTime ? HAS_TIME : 0) | (second === 60 ? IS_LEAP_SECOND : 0) | (ONLY.indexOf(only) << ONLY_SHIFT);
  const decimals = fraction.slice(0, PACKED_DECIMALS);
  const nanoseconds = decimals ? Number(decimals.padEnd(PACKED_DECIMALS, "0")) : 0;
  return nanoseconds * NANOSECOND + (flags | (zoneCode(offset) << ZONE_SHIFT) | (decimals.length << DIGITS_SHIFT));
}

export function unpackDate(instant: number, form: number): DateValue {
  const bits = form % NANOSECOND;
  const zone = (bits >> ZONE_SHIFT) & 0xfff;
  const minutes = Math.max(0, zone - 2) >> 1;
  const leap = bits & IS_LEAP_SECOND ? 1 : 0;
  const clock = new Date(instant + (zone & 1 ? -minutes : minutes) * 60_000 - leap * 1000);
  const padded = (value: number, length: number): string => String(value).padStart(length, "0");
  const shift = zone > 1 && `${zone & 1 ? "-" : "+"}${padded(Math.floor(minutes / 60), 2)}:${padded(minutes % 60, 2)}`;
  const only = ONLY[(bits >> ONLY_SHIFT) & 3];
  const date = {
    year: clock.getUTCFullYear(),
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hasTime: (bits & HAS_TIME) !== 0,
    hour: clock.getUTCHours(),
    minute: clock.getUTCMinutes(),
    second: clock.getUTCSeconds() + leap,
    fraction: hasFraction(form) ? padded(nanosecondsOf(form), PACKED_DECIMALS).slice(0, bits >> DIGITS_SHIFT) : "",
    offset: shift || (zone === 1 ? "Z" : undefined),
  };
  return only ? { ...date, only } : date;
}
