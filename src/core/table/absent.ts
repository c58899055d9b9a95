// A record of named values may lack a key. Its cell is null like any that has no value, unless `markAbsent` is requested.
import type { Row } from "./row.js";

/** It starts with a noncharacter, which Unicode sets aside for a program's own marks. */
export const ABSENT = "\ufdd0absent";
const ABSENT_BYTES = 9;

export function isAbsent(row: Row, index: number): boolean {
  return row.end(index) - row.start(index) === ABSENT_BYTES && row.text(index) === ABSENT;
}
