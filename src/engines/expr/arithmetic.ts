// Arithmetic on doubles that gives the decimal result, to 15 digits: 100.10 - 100 is 0.1.

const POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Below this, the units of a decimal are whole doubles, with room for the error of scaling. */
const MAX_UNITS = 1e15;

/** The largest power of ten that keeps `size` below `limit`. Undefined if a double holds no such power exactly. */
function scaleFor(size: number, limit: number): number | undefined {
  return POWERS[Math.ceil(Math.log10(limit / size)) - 1];
}

function rounded(value: number, scale: number): number {
  return (value < 0 ? -Math.round(-value * scale) : Math.round(value * scale)) / scale;
}

function toFifteenDigits(value: number): number {
  const size = Math.abs(value);
  const scale = scaleFor(size, MAX_UNITS);
  if (scale !== undefined) return rounded(value, scale);
  return size > 0 && size < 1 ? Number(value.toPrecision(15)) : value;
}

/** A power of ten that makes both numbers whole, if 15 digits allow one. */
function commonScale(a: number, b: number): number | undefined {
  const scale = scaleFor(Math.max(Math.abs(a), Math.abs(b)), 2 * MAX_UNITS);
  return scale !== undefined && rounded(a, scale) === a && rounded(b, scale) === b ? scale : undefined;
}

export function sum(a: number, b: number): number {
  const result = a + b;
  if (Number.isInteger(a) && Number.isInteger(b)) return result;
  const size = Math.max(Math.abs(a), Math.abs(b));
  if (Math.abs(result) >= size / 2) return toFifteenDigits(result);
  // Leading digits have cancelled, so the error is that of the operands' last digit and not the result's.
  const scale = scaleFor(size, 2 * MAX_UNITS);
  return scale === undefined ? toFifteenDigits(result) : (Math.round(a * scale) + Math.round(b * scale)) / scale;
}

export function product(a: number, b: number): number {
  return Number.isInteger(a) && Number.isInteger(b) ? a * b : toFifteenDigits(a * b);
}

export function quotient(a: number, b: number): number {
  const scale = Number.isInteger(a) && Number.isInteger(b) ? undefined : commonScale(a, b);
  return scale === undefined ? a / b : Math.round(a * scale) / Math.round(b * scale);
}

export function remainder(a: number, b: number): number {
  const scale = Number.isInteger(a) && Number.isInteger(b) ? undefined : commonScale(a, b);
  return scale === undefined ? a % b : (Math.round(a * scale) % Math.round(b * scale)) / scale;
}
