import { bytes } from "../../core/kernel/index.js";
import type { Row } from "../../core/table/index.js";

/** Whether a cell holds a CR or an LF, without decoding it. */
export function hasLineEnd(row: Row, index: number): boolean {
  const heap = bytes;
  for (let at = row.start(index), end = row.end(index); at < end; at++) {
    if (heap[at] === 0x0a || heap[at] === 0x0d) return true;
  }
  return false;
}
