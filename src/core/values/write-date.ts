// Writes dates straight into the heap, as strings would cost several times as much.
import { bytes } from "../kernel/index.js";
import type { Row } from "../table/index.js";
import type { DateValue } from "./date-syntax.js";

const [MINUS, ZERO, COLON, LETTER_T] = [0x2d, 0x30, 0x3a, 0x54];
const DAY_LENGTH = 10;
const SECONDS_LENGTH = 19;

function writeTwoDigits(value: number, at: number): void {
  bytes[at] = ZERO + ((value / 10) | 0);
  bytes[at + 1] = ZERO + (value % 10);
}

function writePart(mark: number, value: number, at: number): void {
  bytes[at] = mark;
  writeTwoDigits(value, at + 1);
}

/** Sets the cell to what `isoDate` gives for a day, with or without a time. A month gives its first day. */
export function setIsoDate(row: Row, index: number, date: DateValue): void {
  const { year, hasTime, fraction, offset = "" } = date;
  const rest = fraction ? `.${fraction}${offset}` : offset;
  const length = hasTime ? SECONDS_LENGTH + rest.length : DAY_LENGTH;
  const { edits } = row.backing;
  edits.reserve(length);
  const start = edits.next;
  writeTwoDigits((year / 100) | 0, start);
  writeTwoDigits(year % 100, start + 2);
  writePart(MINUS, date.month, start + 4);
  writePart(MINUS, date.day, start + 7);
  if (hasTime) {
    writePart(LETTER_T, date.hour, start + 10);
    writePart(COLON, date.minute, start + 13);
    writePart(COLON, date.second, start + 16);
    for (let at = 0; at < rest.length; at++) bytes[start + SECONDS_LENGTH + at] = rest.charCodeAt(at);
  }
  row.point(index, start, (edits.next += length));
}
