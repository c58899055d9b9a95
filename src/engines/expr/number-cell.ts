// Writes a computed number into a cell as `formatNumber` spells it, without making a string.
import { bytes } from "../../core/kernel/index.js";
import type { Row } from "../../core/table/index.js";

const POWERS = Float64Array.from({ length: 21 }, (_, power) => Number(`1e${power}`));
/** A sign, a zero, the mark and 20 decimals. */
const MAX_LENGTH = 23;
const LOW_DIGITS = 8;
const [ZERO, MINUS, POINT, COMMA] = [0x30, 0x2d, 0x2e, 0x2c];

/** The decimals that give the number 15 digits in all. */
function scaleOf(size: number): number {
  let scale = 14;
  while (scale > 0 && size >= POWERS[15 - scale]!) scale--;
  while (size * POWERS[scale]! < 1e14) scale++;
  return scale;
}

/** False, with the cell unchanged, if the number is very large, very small or too close to call in its last digit. */
export function setNumber(row: Row, index: number, value: number, hasComma: boolean): boolean {
  const size = Math.abs(value);
  if (!(size < 1e15 && (size > 1e-6 || size === 0))) return false;
  let scale = Number.isInteger(size) ? 0 : scaleOf(size);
  const scaled = size * POWERS[scale]!;
  const units = Math.floor(scaled + 0.5);
  if (units - scaled === 0.5) return false;
  // Two halves keep the arithmetic in 32 bits.
  let high = Math.floor(units / 1e8) | 0;
  let rest = (units - high * 1e8) | 0;
  let left = LOW_DIGITS;
  if (rest === 0 && scale >= LOW_DIGITS) {
    scale -= LOW_DIGITS;
    rest = high;
    high = 0;
  }
  const { edits } = row.backing;
  edits.reserve(MAX_LENGTH);
  const heap = bytes;
  const end = (edits.next += MAX_LENGTH);
  let start = end;
  for (; scale >= 0 || rest > 0 || high > 0; scale--) {
    const next = (rest / 10) | 0;
    const digit = rest - 10 * next;
    if (scale === 0 && start < end) heap[--start] = hasComma ? COMMA : POINT;
    if (digit > 0 || scale <= 0 || start < end) heap[--start] = ZERO + digit;
    rest = next;
    if (--left > 0) continue;
    rest += high;
    high = 0;
  }
  if (value < 0) heap[--start] = MINUS;
  row.point(index, start, end);
  return true;
}
