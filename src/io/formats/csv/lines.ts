// Physical lines, which end in LF, CR LF or CR.
import { CR, LF } from "./dialect.js";

/** The offset of the first line end from `at` on, or `to` if there is none. */
export function lineEndAt(data: Uint8Array, at: number, to: number): number {
  while (at < to && data[at] !== LF && data[at] !== CR) at++;
  return at;
}

/** Steps over the line end at `at`. */
export function afterLineEnd(data: Uint8Array, at: number, to: number): number {
  return Math.min(to, at + (data[at] === CR && at + 1 < to && data[at + 1] === LF ? 2 : 1));
}

export function countLineEnds(data: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) {
    if (data[at] === CR || (data[at] === LF && (at === from || data[at - 1] !== CR))) count++;
  }
  return count;
}

/** The number of whole lines in the data, counted no further than `most`. */
export function countLines(data: Uint8Array, most: number): number {
  let count = 0;
  for (let at = 0; count < most && (at = lineEndAt(data, at, data.length)) < data.length; count++)
    at = afterLineEnd(data, at, data.length);
  return count;
}

/** Where the last `count` lines of `from`..`to` start. Lines at the very end that hold only `filler` do not count. */
export function startOfLastLines(
  data: Uint8Array,
  from: number,
  to: number,
  count: number,
  filler: Uint8Array,
): number {
  const isBreak = (at: number): boolean => data[at] === LF || data[at] === CR;
  let at = to;
  while (at > from && (isBreak(at - 1) || filler.includes(data[at - 1]!))) at--;
  for (let left = count; at > from;) {
    while (at > from && !isBreak(at - 1)) at--;
    if (--left === 0 || at === from) break;
    at -= data[at - 1] === LF && at - 1 > from && data[at - 2] === CR ? 2 : 1;
  }
  return at;
}
