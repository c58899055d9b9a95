// Writes a computed number into a cell as `formatNumber` spells it, without making a string.
import type { Row } from "../../core/table/index.js";
import { writeScaled } from "../../core/values/index.js";

const POWERS = Float64Array.from({ length: 21 }, (_, power) => Number(`1e${power}`));
/** A sign, a zero, the mark and 20 decimals. */
const MAX_LENGTH = 23;
const [POINT, COMMA] = [0x2e, 0x2c];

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
  const scale = Number.isInteger(size) ? 0 : scaleOf(size);
  const scaled = size * POWERS[scale]!;
  const units = Math.floor(scaled + 0.5);
  if (units - scaled === 0.5) return false;
  const { edits } = row.backing;
  edits.reserve(MAX_LENGTH);
  const start = edits.next;
  row.point(
    index,
    start,
    (edits.next = writeScaled(value < 0 ? -units : units, scale, start, hasComma ? COMMA : POINT)),
  );
  return true;
}
