// Writes a number as decimal digits.

const MINUS: u8 = 0x2d;
const ZERO: u32 = 0x30;

/** Writes `units` × 10^-`scale` without trailing zeros, and returns its end. `units` is a safe integer. */
export function writeScaled(units: f64, scale: usize, at: usize, mark: u32): usize {
  store<u8>(at, MINUS);
  at += <usize>(units < 0);
  let rest = <u64>(<i64>abs(units));
  for (; scale > 0 && rest % 10 == 0; scale--) rest /= 10;
  let digits: usize = 1;
  for (let limit: u64 = 10; limit <= rest; limit *= 10) digits++;
  const end = at + (scale == 0 ? digits : max(digits, scale + 1) + 1);
  let to = end;
  if (scale > 0) {
    for (; scale > 0; scale--, rest /= 10) store<u8>(--to, ZERO + <u32>(rest % 10));
    store<u8>(--to, mark);
  }
  for (; to > at; rest /= 10) store<u8>(--to, ZERO + <u32>(rest % 10));
  return end;
}
