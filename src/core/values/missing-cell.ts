import { bytes } from "../kernel/index.js";
import type { Reading, Row } from "../table/index.js";
import { isMissing } from "./missing.js";

/** `isMissing` for a row's cell, which is decoded only if its first byte does not decide. */
export function isMissingCell(row: Row, index: number, given?: ReadonlySet<string>): boolean {
  if (row.isEmpty(index)) return true;
  const first = bytes[row.start(index)]!;
  const isPlain = first > 0x2d && first < 0x80 && (first | 0x20) !== 0x6e; // Past the minus, ASCII, and no N.
  return (!isPlain || given !== undefined) && isMissing(row.text(index), given);
}

/** For a column of any type. Among words `NA` is a word, so only an empty cell is missing, unless `--missing` is given. */
export function missingTest({ kind, isUniform, missing }: Reading, index: number): (row: Row) => boolean {
  const isText = kind === "text" || !isUniform;
  return isText && !missing ? (row) => row.isEmpty(index) : (row) => isMissingCell(row, index, missing);
}
