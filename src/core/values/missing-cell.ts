import { bytes } from "../kernel/index.js";
import type { Header, Reading, Row } from "../table/index.js";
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

/** For a cell that decides whether a row or a value is kept. A field with no value in its first rows may yet hold words. */
export function surelyMissingTest(reading: Reading, index: number): (row: Row) => boolean {
  return missingTest({ ...reading, kind: reading.kind ?? "text" }, index);
}

/** Whether `every` cell of a row's key is missing, or `some` cell. Such a key is equal to no other. */
export function missingKeyTest(header: Header, key: readonly number[], cells: "every" | "some"): (row: Row) => boolean {
  const tests = key.map((index) => surelyMissingTest(header.reading(index), index));
  return tests.length === 1 ? tests[0]! : (row) => tests[cells]((isMissing) => isMissing(row));
}
