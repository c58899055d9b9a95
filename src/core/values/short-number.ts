// Writes results that fit a double straight into the heap, with the digits that `Decimal` gives them.
import { kernel } from "../kernel/index.js";
import { POWERS_OF_TEN, SHORT_DIGITS } from "./number-column.js";

/** The room that the longest of them needs. */
export const SHORT_NUMBER_BYTES = 64;
/** Stands for the end of a number that was not written, as it needs a `Decimal`. */
export const NOT_SHORT = -1;

const SHORT_LIMIT = 1e15;

/** Writes `units` × 10^-`scale` without trailing zeros, and returns its end. `units` is a safe integer. */
export function writeScaled(units: number, scale: number, at: number, mark: number): number {
  return kernel.writeScaled(units, scale, at, mark);
}

/** `units` × 10^-`scale` with all of its decimals. `units` is a safe integer. */
export function fixedText(units: number, scale: number): string {
  if (scale === 0) return String(units);
  const digits = String(Math.abs(units)).padStart(scale + 1, "0");
  return `${units < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Writes the quotient to 15 significant digits, by long division. */
export function writeQuotient(units: number, scale: number, divisor: number, at: number, mark: number): number {
  const size = Math.abs(units);
  let quotient = Math.floor(size / divisor);
  if (quotient >= SHORT_LIMIT || divisor > 1e10) return NOT_SHORT;
  let rest = size - quotient * divisor;
  while (rest !== 0 && quotient < SHORT_LIMIT / 10) {
    const step = quotient < 1e10 ? 5 : 1;
    const factor = POWERS_OF_TEN[step]!;
    const digits = Math.floor((rest * factor) / divisor);
    quotient = quotient * factor + digits;
    rest = rest * factor - digits * divisor;
    scale += step;
  }
  if (2 * rest >= divisor) quotient++;
  return writeScaled(units < 0 ? -quotient : quotient, scale, at, mark);
}

/** Writes the decimal of at most 15 digits that `value` stands for. No two of them share a double. */
export function writeDouble(value: number, at: number, mark: number): number {
  for (let scale = 0; scale <= SHORT_DIGITS; scale++) {
    const units = Math.round(value * POWERS_OF_TEN[scale]!);
    if (Math.abs(units) >= SHORT_LIMIT) break;
    if (units / POWERS_OF_TEN[scale]! === value) return writeScaled(units, scale, at, mark);
  }
  return NOT_SHORT;
}
