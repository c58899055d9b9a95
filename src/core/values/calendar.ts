// Weeks, weekdays and the other numbers that follow from a date as it is written.
import { instantOf, type DateValue } from "./date-syntax.js";

export const DAY = 86_400_000;

/** From Sunday, as `getUTCDay` counts. */
export const WEEKDAY_NAMES = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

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

/** The % codes that stand for a number, each with the digits it is padded to. `clock` is the date's `wallClock`. */
export const DATE_NUMBERS: Record<string, [width: number, read: (date: DateValue, clock: Date) => number]> = {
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
