// Reads a column's plainly spelled numbers. Whatever needs a decision or a message is left to `NumberColumn`.
import { RESULTS } from "./bytes";

// The kinds of a cell, mirrored in `number-vector.ts`.
const NUMBER: u8 = 0;
const MISSING: u8 = 1;
const ODD: u8 = 2;

const MAX_DIGITS: usize = 15;
const LIMIT: f64 = 1e15;
const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;

// The bits of `rules`.
const USUAL_MISSING: u32 = 1;
const STOPS_AT_PERCENT: u32 = 2;

/** Whether a cell is `NA`, `N/A`, `NaN` or `null` in any case, or `-`. */
function isUsualMissing(start: usize, length: usize): bool {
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
  let seenScales: u32 = 0;
  let maxDigits = MAX_DIGITS;
  for (let index: usize = 0; index < count; index++) {
    const cell = <usize>load<u32>(cells + (index << 2));
    const start = <usize>load<u32>(cell);
    const end = <usize>load<u32>(cell, 4);
    const isNegative = <u32>load<u8>(start) == MINUS;
    const first = start + <usize>isNegative;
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
