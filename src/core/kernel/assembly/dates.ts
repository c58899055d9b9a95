// Reads a column's plainly spelled dates. Whatever needs a decision or a message is left to `DateColumn`.
import { RESULTS } from "./bytes";
import { MISSING, NUMBER, ODD, USUAL_MISSING, isUsualMissing } from "./numbers";

// The bits of a form, mirrored in `packed-date.ts`.
const HAS_TIME: u64 = 1;
const IS_LEAP_SECOND: u64 = 2;
const ZONE_SHIFT: u64 = 4;
const DIGITS_SHIFT: u64 = 16;
const NANOSECONDS_SHIFT: u64 = 20;

// The orders, mirrored in `date-vector.ts`.
const DAY_FIRST: u32 = 1;
const MONTH_FIRST: u32 = 2;

const ZERO: u32 = 0x30;
const SPACE: u32 = 0x20;
const PLUS: u32 = 0x2b;
const COMMA: u32 = 0x2c;
const MINUS: u32 = 0x2d;
const DOT: u32 = 0x2e;
const SLASH: u32 = 0x2f;
const COLON: u32 = 0x3a;
const LETTER_T: u32 = 0x54;
const LETTER_Z: u32 = 0x5a;
const SPACE_AM: u32 = 0x4d4120;
const SPACE_PM: u32 = 0x4d5020;
const SPACE_UTC: u32 = 0x43545520;

const USUAL_FIRST_YEAR: u32 = 1969;
/** From this year on, a century that was only assumed earns a warning. */
const DOUBTFUL_YEAR: u32 = 2040;
const NO_YEAR: u32 = u32.MAX_VALUE;
const NO_TIME: i32 = i32.MIN_VALUE;

function byteAt(at: usize): u32 {
  return <u32>load<u8>(at);
}

/** The value of one to four digits. */
function digitsAt(at: usize, length: u32): u32 {
  const digits = (load<u32>(at) ^ 0x30303030) << (32 - (length << 3));
  return ((((digits * 0x0a01) >> 8) & 0x00ff00ff) * 0x640001) >> 16;
}

/** It is over 99 unless both bytes are digits. */
function twoDigitsAt(at: usize): u32 {
  const ones = <u32>load<u8>(at, 1) - ZERO;
  return ones > 9 ? 100 : 10 * ((<u32>load<u8>(at) - ZERO) & 0xff) + ones;
}

/** The month whose English name starts with the three letters there, or 0. */
function monthAt(at: usize): u32 {
  const name = load<u32>(at) | 0x202020;
  // Each lane is a month: "jfmamjjasond", "aeapauuuecoe" and "nbrrynlgptvc".
  const firsts = i8x16.eq(i64x2(0x616a6a6d616d666a, 0x646e6f73), i8x16.splat(<i8>name));
  const seconds = i8x16.eq(i64x2(0x7575756170616561, 0x656f6365), i8x16.splat(<i8>(name >> 8)));
  const thirds = i8x16.eq(i64x2(0x676c6e797272626e, 0x63767470), i8x16.splat(<i8>(name >> 16)));
  return 32 - clz<u32>(i8x16.bitmask(v128.and(v128.and(firsts, seconds), thirds)));
}

/** Whether a byte may stand beside a month's name. */
function isNameMark(byte: u32): bool {
  return byte == SPACE || byte == MINUS || byte == SLASH;
}

/** The year that two or four digits stand for, or `NO_YEAR` if it needs a warning or there are more or fewer. */
function yearAt(at: usize, length: u32, firstYear: u32): u32 {
  const digits = digitsAt(at, length);
  if (length != 2) return length == 4 ? digits : NO_YEAR;
  const earliest = firstYear ? firstYear : USUAL_FIRST_YEAR;
  const year = earliest + ((digits + 100 - (earliest % 100)) % 100);
  return !firstYear && year >= DOUBTFUL_YEAR ? NO_YEAR : year;
}

function isRealDay(year: u32, month: u32, day: u32): bool {
  if (month - 1 >= 12 || year == NO_YEAR) return false;
  // Two bits for each month say how many days it has past 28. No branch then depends on the day.
  if (day - 1 < 28 + ((0x3bbeecc >> (month << 1)) & 3)) return true;
  return month == 2 && day == 29 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/**
 * Years are counted from March, so that a leap day comes last, and from 400 years earlier, so that none is negative.
 * The products and shifts stand for slower divisions, by 100 and by the 30.6 days of a month.
 */
function daysSince1970(year: u32, month: u32, day: u32): i32 {
  const isEarly = <u32>(month < 3);
  const years = year + 400 - isEarly;
  const centuries = (years * 5243) >> 19;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return <i32>(365 * years + leapDays + ((979 * (month + 12 * isEarly) - 2919) >> 5) + day) - 865_566;
}

/** Gives the seconds since midnight in UTC of what follows a day, or `NO_TIME`. It stores the form at `target`. */
function readTime(at: usize, end: usize, target: usize): i32 {
  if (byteAt(at) != LETTER_T && byteAt(at) != SPACE) return NO_TIME;
  const isShort = byteAt(at + 2) == COLON;
  let hour = isShort ? byteAt(at + 1) - ZERO : twoDigitsAt(at + 1);
  at += isShort ? 2 : 3;
  if ((isShort && hour > 9) || byteAt(at) != COLON) return NO_TIME;
  const minute = twoDigitsAt(at + 1);
  let second: u32 = 0;
  let form = HAS_TIME;
  if ((at += 3) < end && byteAt(at) == COLON) {
    second = twoDigitsAt(at + 1);
    if ((at += 3) < end && byteAt(at) == DOT) {
      const first = ++at;
      let nanoseconds: u64 = 0;
      for (; at < end && byteAt(at) - ZERO <= 9; at++) nanoseconds = 10 * nanoseconds + <u64>(byteAt(at) - ZERO);
      if (at - first - 1 >= 9) return NO_TIME;
      for (let digits = at - first; digits < 9; digits++) nanoseconds *= 10;
      form |= (nanoseconds << NANOSECONDS_SHIFT) | ((<u64>(at - first)) << DIGITS_SHIFT);
    }
  }
  // This wraps around if the cell ended earlier.
  const left = end - at;
  const next = load<u32>(at);
  const sign = next & 0xff;
  let shift: i32 = 0;
  if ((left == 1 && sign == LETTER_Z) || (left == 4 && next == SPACE_UTC)) {
    form |= 1 << ZONE_SHIFT;
  } else if (left == 3 && ((next & 0xffffff) == SPACE_AM || (next & 0xffffff) == SPACE_PM)) {
    if (hour > 12) return NO_TIME;
    hour = (hour % 12) + ((next & 0xffffff) == SPACE_PM ? 12 : 0);
  } else if (left != 0) {
    if ((sign != PLUS && sign != MINUS) || (left != 3 && left != 5 && (left != 6 || next >> 24 != COLON)))
      return NO_TIME;
    const hours = twoDigitsAt(at + 1);
    const minutes = left == 3 ? 0 : twoDigitsAt(end - 2);
    if (hours > 23 || minutes > 59) return NO_TIME;
    shift = <i32>(60 * hours + minutes);
    form |= (<u64>(2 + 2 * shift + <i32>(sign == MINUS))) << ZONE_SHIFT;
    if (sign == MINUS) shift = -shift;
  }
  if (hour > 23 || minute > 59 || second > 60) return NO_TIME;
  store<f64>(target, <f64>(<i64>(second == 60 ? form | IS_LEAP_SECOND : form)));
  return (<i32>(60 * hour + minute) - shift) * 60 + <i32>second;
}

/**
 * Reads `count` cells, whose addresses (u32) are at `cells`, into `instants` and `forms` (f64) and `kinds` (u8). An order
 * or a `firstYear` that is not known is 0. RESULTS gets the numbers of missing and of odd cells, and of those with a time.
 */
export function readDates(
  cells: usize,
  count: usize,
  instants: usize,
  forms: usize,
  kinds: usize,
  order: u32,
  dottedOrder: u32,
  firstYear: u32,
  rules: u32,
): void {
  let missing: u32 = 0;
  let odd: u32 = 0;
  let times: u32 = 0;
  memory.fill(forms, 0, count << 3);
  for (let index: usize = 0; index < count; index++) {
    const cell = <usize>load<u32>(cells + (index << 2));
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const length = <u32>(end - start);
    const lanes = i8x16.sub(v128.load(start), i8x16.splat(<i8>ZERO));
    // Each number ends at a byte that is no digit, as all past the cell count.
    const marks = (<u32>i8x16.bitmask(i8x16.gt_u(lanes, i8x16.splat(9)))) | ((<u32>-1) << min<u32>(length, 16));
    const laterMarks = marks & (marks - 1);
    const firstEnd = ctz(marks);
    const middleEnd = ctz(laterMarks);
    let lastEnd = ctz(laterMarks & (laterMarks - 1));
    const middleLength = middleEnd - firstEnd - 1;
    const lastLength = lastEnd - middleEnd - 1;
    const mark = byteAt(start + firstEnd);
    let year: u32 = 0;
    let month: u32 = 0;
    let day: u32 = 0;
    // A minus, a dot and a slash follow each other in ASCII.
    if (mark - MINUS < 3 && byteAt(start + middleEnd) == mark && middleLength - 1 < 2 && lastEnd <= length) {
      const first = inline.always(digitsAt(start, firstEnd));
      const middle = inline.always(digitsAt(start + firstEnd + 1, middleLength));
      if (firstEnd == 4 && lastLength - 1 < 2) {
        year = first;
        month = middle;
        day = inline.always(digitsAt(start + middleEnd + 1, lastLength));
      } else if (firstEnd - 1 < 2) {
        // 1.2.10 is a version.
        const own = mark != DOT ? order : lastLength == 2 && middleEnd < 5 ? 0 : dottedOrder;
        year = inline.always(yearAt(start + middleEnd + 1, lastLength, firstYear));
        month = own == DAY_FIRST ? middle : own == MONTH_FIRST ? first : 0;
        day = own == DAY_FIRST ? first : middle;
      }
    } else if (firstEnd - 1 < 2 && isNameMark(mark) && isNameMark(byteAt(start + firstEnd + 4))) {
      // 3 Jan 2024 or 03-Jan-24
      const yearLength = ctz(marks >> (firstEnd + 5));
      day = digitsAt(start, firstEnd);
      month = monthAt(start + firstEnd + 1);
      year = yearAt(start + firstEnd + 5, yearLength, firstYear);
      lastEnd = firstEnd + 5 + yearLength;
    } else if (firstEnd == 0 && byteAt(start + 3) == SPACE) {
      // Jan 3, 2024
      const dayEnd = 4 + ctz(marks >> 4);
      const space = dayEnd + <u32>(byteAt(start + dayEnd) == COMMA);
      if (dayEnd - 5 < 2 && byteAt(start + space) == SPACE && ctz(marks >> (space + 1)) == 4) {
        day = digitsAt(start + 4, dayEnd - 4);
        month = monthAt(start);
        year = digitsAt(start + space + 1, 4);
        lastEnd = space + 5;
      }
    }
    let seconds = isRealDay(year, month, day) ? 0 : NO_TIME;
    if (seconds == 0 && lastEnd < length) {
      seconds = readTime(start + lastEnd, end, forms + (index << 3));
      times += <u32>(seconds != NO_TIME);
    }
    let kind = NUMBER;
    let instant: i64 = 0;
    if (seconds != NO_TIME) {
      instant = (<i64>daysSince1970(year, month, day) * 86_400 + <i64>seconds) * 1000;
    } else if (length == 0 || (rules & USUAL_MISSING && isUsualMissing(start, length))) {
      kind = MISSING;
      missing++;
    } else {
      kind = ODD;
      odd++;
    }
    store<f64>(instants + (index << 3), <f64>instant);
    store<u8>(kinds + index, kind);
  }
  store<u32>(RESULTS, missing);
  store<u32>(RESULTS, odd, 4);
  store<u32>(RESULTS, times, 8);
}
