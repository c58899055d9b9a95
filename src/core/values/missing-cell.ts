import { bytes } from "../kernel/index.js";
import type { Row } from "../table/index.js";
import { isMissing } from "./missing.js";

/** `isMissing` for a row's cell, which is decoded only if its first byte does not decide. */
export function isMissingCell(row: Row, index: number): boolean {
  if (row.isEmpty(index)) return true;
  const first = bytes[row.start(index)]!;
  const isPlain = first > 0x2d && first < 0x80 && (first | 0x20) !== 0x6e; // Past the minus, ASCII, and no N.
  return !isPlain && isMissing(row.text(index));
}
