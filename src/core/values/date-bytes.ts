// Reads the dates that have only digits from their bytes, with no decoding. Other layouts are left to `readDate`.
import type { DateOrder } from "../table/index.js";
import { isRealDate, type DateValue } from "./date-syntax.js";
import { isDigit } from "./digits.js";

type Draft = { -readonly [Part in keyof DateValue]: DateValue[Part] };

const MAX_LENGTH = 40;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const LETTER_A = 0x41;
const LETTER_M = 0x4d;
const LETTER_P = 0x50;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

/** NaN unless all are digits. */
function digitsAt(text: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = isDigit(text[at]) ? 10 * value + text[at]! - ZERO : NaN;
  return value;
}

/** That day, with the time that the cell has from `at` on. */
function dateOf(
  year: number,
  month: number,
  day: number,
  text: Uint8Array,
  at: number,
  end: number,
): Draft | undefined {
  const date = { year, month, day, hasTime: false, hour: 0, minute: 0, second: 0, fraction: "", offset: undefined };
  if (at > end || (at < end && !addTime(date, text, at, end))) return undefined;
  return year >= 0 && isRealDate(date) ? date : undefined;
}

/** For 2024-01-31, 2024/1/31 9:30 and 2024-01-31T14:30:00.5+01:00. */
export function readYearFirst(text: Uint8Array, start: number, end: number): DateValue | undefined {
  const mark = text[start + 4];
  if (end - start > MAX_LENGTH || (mark !== MINUS && mark !== SLASH)) return undefined;
  const dayAt = start + (text[start + 6] === mark ? 7 : 8);
  if (text[dayAt - 1] !== mark) return undefined;
  const dayLength = dayAt + 1 < end && isDigit(text[dayAt + 1]) ? 2 : 1;
  const month = digitsAt(text, start + 5, dayAt - start - 6);
  return dateOf(digitsAt(text, start, 4), month, digitsAt(text, dayAt, dayLength), text, dayAt + dayLength, end);
}

/** For a cell that may start like 31.01.2024 or 1/31/2024, the byte after its first number. */
export function dateMarkAt(text: Uint8Array, start: number): number {
  return text[start + 1]! < ZERO ? text[start + 1]! : text[start + 2]!;
}

/** For 31.01.2024 and 1/31/2024 2:30 PM. Undefined too if there is no such day under that order. */
export function readYearLast(text: Uint8Array, start: number, end: number, order: DateOrder): DateValue | undefined {
  const mark = dateMarkAt(text, start);
  // A minus, a dot and a slash follow each other in ASCII.
  if (end - start > MAX_LENGTH || mark < MINUS || mark > SLASH || order === "ymd") return undefined;
  const middleAt = start + (text[start + 1] === mark ? 2 : 3);
  const yearAt = middleAt + (text[middleAt + 1] === mark ? 2 : 3);
  if (text[yearAt - 1] !== mark) return undefined;
  const first = digitsAt(text, start, middleAt - 1 - start);
  const middle = digitsAt(text, middleAt, yearAt - 1 - middleAt);
  const isDayFirst = order === "dmy";
  return dateOf(
    digitsAt(text, yearAt, 4),
    isDayFirst ? middle : first,
    isDayFirst ? first : middle,
    text,
    yearAt + 4,
    end,
  );
}

function addTime(date: Draft, text: Uint8Array, start: number, end: number): boolean {
  const colon = start + (text[start + 2] === COLON ? 2 : 3);
  let at = colon + 3;
  if (at > end || (text[start] !== LETTER_T && text[start] !== SPACE) || text[colon] !== COLON) return false;
  date.hasTime = true;
  date.hour = digitsAt(text, start + 1, colon - start - 1);
  date.minute = digitsAt(text, colon + 1, 2);
  if (at + 3 <= end && text[at] === COLON) {
    date.second = digitsAt(text, at + 1, 2);
    at += 3;
    if (at + 1 < end && text[at] === DOT) {
      for (at++; at < end && isDigit(text[at]); at++) date.fraction += String.fromCharCode(text[at]!);
      if (date.fraction === "") return false;
    }
  }
  return at === end || addHalf(date, text, at, end) || addOffset(date, text, at, end);
}

function addHalf(date: Draft, text: Uint8Array, at: number, end: number): boolean {
  if (end - at !== 3 || text[at] !== SPACE || text[at + 2] !== LETTER_M || date.hour > 12) return false;
  const half = text[at + 1];
  date.hour = (date.hour % 12) + (half === LETTER_P ? 12 : 0);
  return half === LETTER_A || half === LETTER_P;
}

function addOffset(date: Draft, text: Uint8Array, at: number, end: number): boolean {
  const sign = text[at]!;
  if (end - at === 1 && sign === LETTER_Z) date.offset = "Z";
  if (end - at === 6 && (sign === PLUS || sign === MINUS) && text[at + 3] === COLON) {
    if (digitsAt(text, at + 1, 2) < 24 && digitsAt(text, at + 4, 2) < 60)
      date.offset = String.fromCharCode(sign, text[at + 1]!, text[at + 2]!, COLON, text[at + 4]!, text[at + 5]!);
  }
  return date.offset !== undefined;
}
