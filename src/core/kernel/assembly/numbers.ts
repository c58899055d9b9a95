// Reads a column's plainly spelled numbers. Whatever needs a decision or a message is left to `NumberColumn`.
import { RESULTS } from "./bytes";

// The kinds of a cell, mirrored in `number-vector.ts`.
export const NUMBER: u8 = 0;
export const MISSING: u8 = 1;
export const ODD: u8 = 2;

const MAX_DIGITS: usize = 15;
const LIMIT: f64 = 1e15;
const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;

// The bits of `rules`.
export const USUAL_MISSING: u32 = 1;
const STOPS_AT_PERCENT: u32 = 2;

/** Whether a cell is `NA`, `N/A`, `NaN` or `null` in any case, or `-`. */
export function isUsualMissing(start: usize, length: usize): bool {
  const head = load<u32>(start);
  if (length == 1) return (head & 0xff) == MINUS;
  if (length == 2) return (head & 0xdfdf) == 0x414e;
  if (length == 3) return (head & 0xdfffdf) == 0x412f4e || (head & 0xdfdfdf) == 0x4e414e;
  return length == 4 && (head & 0xdfdfdfdf) == 0x4c4c554e;
}

/** Whether a cell has `%`, or the last byte of its full-width form. */
function mayBePercentage(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) if (load<u8>(at) == 0x25 || load<u8>(at) == 0x85) return true;
  return false;
}

/** The value of the first `count` of these digits, not counting the lane at `point`. No branch depends on them. */
function valueOfDigits(digits: v128, count: u32, point: u32): i64 {
  const places = i8x16(-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1);
  const lanes = i8x16.add(places, i8x16.splat(<i8>count));
  const ones = i8x16.swizzle(digits, i8x16.sub(lanes, i8x16.ge_s(lanes, i8x16.splat(<i8>point))));
  const twos = i16x8.shr_u(i16x8.mul(ones, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x10000 | 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x10000 | 10000));
  const both = i64x2.extract_lane(eights, 0);
  return (both & 0xffffffff) * 100_000_000 + (both >> 32);
}

/** Reads cells as long as they have only one to four digits, as counts and ratings do. Returns how many it read. */
function readSmallIntegers(cells: usize, count: usize, units: usize): usize {
  let index: usize = 0;
  for (; index < count; index++) {
    const cell = <usize>load<u32>(cells + (index << 2));
    const start = load<u32>(cell);
    const length = load<u32>(cell, 4) - start;
    const digits = (load<u32>(start) ^ 0x30303030) << (32 - (length << 3));
    if (length - 1 >= 4 || ((digits + 0x76767676) | digits) & 0x80808080) break;
    const twos = ((digits * 0x0a01) >> 8) & 0x00ff00ff;
    store<f64>(units + (index << 3), <f64>(<i32>((twos * 0x640001) >> 16)));
  }
  return index;
}

/**
 * Reads `count` cells, whose addresses (u32) are at `cells`, into `units` (f64), `kinds` and `scales` (u8). Returns the
 * scale of all the units, and leaves the numbers of missing and of odd cells in RESULTS.
 */
export function readNumbers(
  cells: usize,
  count: usize,
  units: usize,
  kinds: usize,
  scales: usize,
  mark: u32,
  groupMark: u32,
  rules: u32,
): u32 {
  let missing: u32 = 0;
  let odd: u32 = 0;
  const small = readSmallIntegers(cells, count, units);
  memory.fill(kinds, NUMBER, small);
  memory.fill(scales, 0, small);
  let seenScales = <u32>(small > 0);
  let maxDigits = MAX_DIGITS;
  for (let index = small; index < count; index++) {
    const cell = <usize>load<u32>(cells + (index << 2));
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const isNegative = <u32>load<u8>(start) == MINUS;
    const first = start + <usize>isNegative;
    const length = <u32>(end - first);
    // Loops over the digits would be mispredicted wherever lengths vary, so the usual number is read in one piece.
    if (length - 1 < <u32>maxDigits) {
      const lanes = i8x16.sub(v128.load(first), i8x16.splat(<i8>ZERO));
      const others = (<u32>i8x16.bitmask(i8x16.gt_u(lanes, i8x16.splat(9)))) & ((1 << length) - 1);
      const point = ctz<u32>(others | (1 << length));
      const marks = <u32>(others != 0);
      const decimals = length - point - marks;
      const isMark = (<u32>(<u32>load<u8>(first + point) == mark)) & (<u32>(decimals != 0));
      if (others == isMark << point) {
        const sign = -(<i64>isNegative);
        const size = inline.always(valueOfDigits(lanes, length - marks, point));
        seenScales |= 1 << decimals;
        store<f64>(units + (index << 3), <f64>((size ^ sign) - sign));
        store<u8>(kinds + index, NUMBER);
        store<u8>(scales + index, <u8>decimals);
        continue;
      }
    }
    let at = first;
    let value: i64 = 0;
    let digit: u32 = 0;
    for (; at < end && (digit = <u32>load<u8>(at) - ZERO) <= 9; at++) value = value * 10 + <i64>digit;
    let digits = at - first;
    let scale: usize = 0;
    if (at < end) {
      if (digit + ZERO == groupMark && digits - 1 < 3 && <u32>load<u8>(first) != ZERO) {
        for (; at + 4 <= end && <u32>load<u8>(at) == groupMark; at += 4, digits += 3) {
          const hundreds = <u32>load<u8>(at, 1) - ZERO;
          const tens = <u32>load<u8>(at, 2) - ZERO;
          const ones = <u32>load<u8>(at, 3) - ZERO;
          if (hundreds > 9 || tens > 9 || ones > 9) break;
          value = value * 1000 + <i64>(hundreds * 100 + tens * 10 + ones);
        }
      }
      if (at + 1 < end && <u32>load<u8>(at) == mark) {
        const fraction = ++at;
        for (; at < end && (digit = <u32>load<u8>(at) - ZERO) <= 9; at++) value = value * 10 + <i64>digit;
        scale = at - fraction;
        digits += scale;
      }
    }
    let kind = NUMBER;
    if (at == end && digits - 1 < maxDigits) seenScales |= 1 << (<u32>scale);
    else {
      value = 0;
      scale = 0;
      if (start == end || (rules & USUAL_MISSING && isUsualMissing(start, end - start))) {
        kind = MISSING;
        missing++;
      } else {
        kind = ODD;
        odd++;
        // After a percentage, a bare number earns a warning.
        if (rules & STOPS_AT_PERCENT && mayBePercentage(start, end)) maxDigits = 0;
      }
    }
    store<f64>(units + (index << 3), <f64>(isNegative ? -value : value));
    store<u8>(kinds + index, kind);
    store<u8>(scales + index, <u8>scale);
  }

  const widest: u32 = 31 - clz<u32>(seenScales | 1);
  if (seenScales & (seenScales - 1)) {
    for (let index: usize = 0; index < count; index++) {
      let value = load<f64>(units + (index << 3));
      for (let scale = <u32>load<u8>(scales + index); scale < widest; scale++) value *= 10;
      if (abs(value) >= LIMIT) {
        value = 0;
        store<u8>(kinds + index, ODD);
        store<u8>(scales + index, 0);
        odd++;
      }
      store<f64>(units + (index << 3), value);
    }
  }
  store<u32>(RESULTS, missing);
  store<u32>(RESULTS, odd, 4);
  return widest;
}
