// Reads a number as programs write a double, with up to 18 digits and an exponent, and finds the nearest double.
import { RESULTS } from "./bytes";

const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const LETTER_E: u32 = 0x65;
const NO_EXPONENT: i32 = i32.MAX_VALUE;
/** Below this, there is room for one more digit. */
const MAX_UNITS: i64 = 100_000_000_000_000_000;
/** Up to here a quotient is either a tie or 2^-48 of a step away from one, which is more than `residual` can err. */
const MAX_SCALE: i32 = 20;

/** The upper 26 bits, whose products are exact. */
function upperHalf(value: f64): f64 {
  const spread = value * 134_217_729;
  return spread - (spread - value);
}

/** `units` - `value` × `one`, for a `value` near the quotient. The product is Dekker's, which loses nothing. */
function residual(units: i64, value: f64, one: f64): f64 {
  const a = upperHalf(value);
  const b = upperHalf(one);
  const product = value * one;
  const lost = a * b - product + a * (one - b) + (value - a) * b + (value - a) * (one - b);
  const rounded = <f64>units;
  return rounded - product - lost + <f64>(units - <i64>rounded);
}

function nearest(units: i64, one: f64): f64 {
  const guess = <f64>units / one;
  return guess + residual(units, guess, one) / one;
}

/** Whether JavaScript writes `value` with these digits: no fewer give it, and no others of this length are nearer. */
function isShortest(units: i64, value: f64, one: f64): bool {
  const below = units - (units % 10);
  // A near tie is left in doubt, which only costs time.
  return abs(residual(units, value, one)) < 0.499 && nearest(below, one) != value && nearest(below + 10, one) != value;
}

/** The value of what is like `e-05`, or `NO_EXPONENT`. */
function exponentAt(at: usize, end: usize): i32 {
  if (((<u32>load<u8>(at++)) | 0x20) != LETTER_E) return NO_EXPONENT;
  const sign = <u32>load<u8>(at);
  if (sign == MINUS || sign == PLUS) at++;
  if (at >= end || end - at > 3) return NO_EXPONENT;
  let size: i32 = 0;
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) return NO_EXPONENT;
    size = 10 * size + <i32>digit;
  }
  return sign == MINUS ? -size : size;
}

/**
 * Returns the value of a cell that has only a minus, digits, `mark` and an exponent, or NaN for any other or longer one.
 * RESULTS gets its units (i64), its scale, and 1 if the value is known to stand for just this number.
 */
export function readLongNumber(start: usize, end: usize, mark: u32): f64 {
  const isNegative = <u32>load<u8>(start) == MINUS;
  let at = start + <usize>isNegative;
  if (at >= end || <u32>load<u8>(at) - ZERO > 9) return NaN;
  let units: i64 = 0;
  let point: usize = 0;
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit <= 9 && units < MAX_UNITS) units = units * 10 + <i64>digit;
    else if (digit + ZERO == mark && !point) point = at;
    else break;
  }
  const exponent = at < end ? exponentAt(at, end) : 0;
  if (exponent == NO_EXPONENT || point + 1 == at) return NaN;
  let scale = (point ? <i32>(at - 1 - point) : 0) - exponent;
  for (; scale < 0 && units < MAX_UNITS; scale++) units *= 10;
  if (scale < 0 || scale > MAX_SCALE) return NaN;
  let one: f64 = 1;
  for (let power = 0; power < scale; power++) one *= 10;
  const value = nearest(units, one);
  store<i64>(RESULTS, isNegative ? -units : units);
  store<u32>(RESULTS, scale, 8);
  store<u32>(RESULTS, <u32>isShortest(units, value, one), 12);
  return isNegative ? 0 - value : value;
}
