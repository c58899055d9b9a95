// Reads a number with the 16 to 18 digits that programs write for a double, and finds the double nearest to it.
import { RESULTS } from "./bytes";

const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const MAX_UNITS: i64 = 100_000_000_000_000_000;
/** Up to here a quotient is either a tie or 2^-48 of a step away from one, which is more than `residual` can err. */
const MAX_SCALE: u32 = 20;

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
  return abs(residual(units, value, one)) < 0.499 && nearest(below, one) != value && nearest(below + 10, one) != value;
}

/**
 * Returns the value of a cell that has only a minus, digits and `mark`, or NaN for any other or longer one. RESULTS gets
 * its units (i64), its scale, and 1 if the value is known to stand for just this number.
 */
export function readLongNumber(start: usize, end: usize, mark: u32): f64 {
  const isNegative = <u32>load<u8>(start) == MINUS;
  const first = start + <usize>isNegative;
  let units: i64 = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit <= 9 && units < MAX_UNITS) units = units * 10 + <i64>digit;
    else if (digit + ZERO == mark && point == end && at > first && at + 1 < end) point = at;
    else return NaN;
  }
  const scale: u32 = point == end ? 0 : <u32>(end - 1 - point);
  if (scale > MAX_SCALE) return NaN;
  let one: f64 = 1;
  for (let power: u32 = 0; power < scale; power++) one *= 10;
  const value = nearest(units, one);
  store<i64>(RESULTS, isNegative ? -units : units);
  store<u32>(RESULTS, scale, 8);
  store<u32>(RESULTS, <u32>isShortest(units, value, one), 12);
  return isNegative ? 0 - value : value;
}
