// A workbook holds a date as days since an epoch, and a time as a fraction of a day.
import { DAY } from "../../../core/values/index.js";

export type TimeKind = "date" | "datetime" | "time" | "duration";

const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** Excel counts a 29 February 1900, which did not exist. Programs disagree about the days before it. */
const FALSE_LEAP_DAY = 60;

function clock(milliseconds: number): string {
  const part = (unit: number, of = Infinity): string => String(Math.floor(milliseconds / unit) % of).padStart(2, "0");
  const fraction = milliseconds % 1000 === 0 ? "" : `.${String(milliseconds % 1000).padStart(3, "0")}`;
  return `${part(3_600_000)}:${part(60_000, 60)}:${part(1000, 60)}${fraction}`;
}

function isoDay(days: number, from1904: boolean): string | undefined {
  if (!from1904 && days === FALSE_LEAP_DAY) return "1900-02-29";
  const epoch = from1904 ? EPOCH_1904 : EPOCH_1900 + (days > 0 && days < FALSE_LEAP_DAY ? DAY : 0);
  const iso = new Date(epoch + days * DAY).toJSON() as string | null;
  // A year of more than four digits has a sign.
  return iso?.length === 24 ? iso.slice(0, 10) : undefined;
}

/** ISO text, including a day or time that the format hides. Undefined if the number is not a valid date. */
export function serialText(serial: number, kind: TimeKind, from1904: boolean): string | undefined {
  const total = Math.round(serial * DAY);
  if (!Number.isSafeInteger(total)) return undefined;
  const days = Math.floor(total / DAY);
  if (kind === "duration" || (kind === "time" && days <= 0)) return (total < 0 ? "-" : "") + clock(Math.abs(total));
  const day = isoDay(days, from1904);
  const time = total - days * DAY;
  return day === undefined || (kind === "date" && time === 0) ? day : `${day}T${clock(time)}`;
}

/** A workbook has no time zones, and nothing below a millisecond. */
const ISO = /^(\d{4}-\d\d(?:-\d\d)?)?(?:T?(\d\d:\d\d:[0-5]\d(?:\.\d{1,3})?)0*)?$/;

/** The number for an ISO month, day or time, if it is exact and all programs read it the same way. */
export function serialOf(iso: string): number | undefined {
  const [, day, time] = ISO.exec(iso) ?? [];
  const fraction = time === undefined ? 0 : Date.parse(`1970-01-01T${time}Z`) / DAY;
  if (day === undefined) return time === undefined ? undefined : fraction;
  const days = (Date.parse(day) - EPOCH_1900) / DAY;
  return days > FALSE_LEAP_DAY ? days + fraction : undefined;
}
