// Converts times between zones.
import { createRequire } from "node:module";
import type * as Polyfill from "temporal-polyfill";
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import type { DateValue } from "../../../core/values/index.js";
import { cached } from "./cached.js";
import { DAY_SECONDS, epochSeconds, inRange, timeValue, withDay } from "./date-arithmetic.js";

let polyfill: typeof Polyfill | undefined;

/** Gives a zone's offset at a moment. Both are in seconds. */
type Offsets = (moment: number) => number;

const offsetsIn = cached((zone: string): Offsets => {
  // Code runs synchronously, so this cannot be an `await import()`.
  const { Temporal } = (polyfill ??= createRequire(import.meta.url)("temporal-polyfill") as typeof Polyfill);
  const lookUp: Offsets = (moment) =>
    new Temporal.ZonedDateTime(BigInt(moment) * 1_000_000_000n, zone).offsetNanoseconds / 1e9;
  try {
    lookUp(0);
  } catch {
    throw usageError(
      `${quoted(zone)} is not a time zone`,
      'give a name such as "Europe/Oslo" or "UTC", or an offset such as "+02:00"',
    );
  }
  // A look-up is slow, and only on the day of a change does the time of day matter.
  const atStartOf = cached((day: number) => lookUp(day * DAY_SECONDS));
  return (moment) => {
    const day = Math.floor(moment / DAY_SECONDS);
    const offset = atStartOf(day);
    return offset === atStartOf(day + 1) ? offset : lookUp(moment);
  };
});

/** A time that a change of the clock skips or repeats is read by the offset before the change. */
function momentAt(clock: number, offsetAt: Offsets): number {
  const before = offsetAt(clock - DAY_SECONDS);
  if (offsetAt(clock - before) === before) return clock - before;
  const after = offsetAt(clock + DAY_SECONDS);
  return clock - (offsetAt(clock - after) === after ? after : before);
}

const offsetText = cached((minutes: number): string => {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  return `${minutes < 0 ? "-" : "+"}${two(Math.abs(minutes) / 60)}:${two(Math.abs(minutes) % 60)}`;
});

/** `from` is the zone of a time that has no offset. */
export function toZone(date: DateValue, zone: string, from?: string): DateValue {
  const seconds = epochSeconds(withDay(date));
  const origin = from === undefined ? undefined : offsetsIn(from);
  const moment = origin && !date.offset ? momentAt(seconds, origin) : seconds;
  // ISO has no place for the seconds that some old offsets have.
  const minutes = Math.round(offsetsIn(zone)(moment) / 60);
  return inRange(timeValue(moment + minutes * 60, date.fraction, zone === "UTC" ? "Z" : offsetText(minutes)));
}
