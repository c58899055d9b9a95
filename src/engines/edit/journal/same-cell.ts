// A journal has cells as they were given, and a workbook gives them back as it stores them.
import { isoDate, readDate, readNumber } from "../../../core/values/index.js";

/** What a journal has for a formula whose result is not known. */
export const UNCALCULATED = "#UNCALCULATED";

/** All that a text can mean as a number, date, time or boolean. */
function meanings(text: string): string[] {
  const [number, date] = [readNumber(text), readDate(text)];
  const numbers = [number?.["."] ?? number?.[","]].flatMap((plain) => (plain ? String(Number(plain)) : []));
  const dates = [date?.dmy, date?.mdy, date?.ymd].flatMap((day) => (day ? isoDate(day).replace("T00:00:00", "") : []));
  const clock = /^0?(\d+:\d\d)(?::00)?$/.exec(text)?.[1];
  const boolean = /^(?:true|false)$/.exec(text.trim().toLowerCase())?.[0];
  // A longer number is stored as text, and two of them may be the same double.
  const isLong = text.replace(/\.\d*/, (fraction) => fraction.replace(/0+$/, "")).replace(/\D/g, "").length > 15;
  return [...(isLong ? [] : numbers), ...dates, clock, boolean].filter((meaning) => meaning !== undefined);
}

export function isSameValue(one: string, other: string): boolean {
  const others = meanings(other);
  return meanings(one).some((meaning) => others.includes(meaning));
}
