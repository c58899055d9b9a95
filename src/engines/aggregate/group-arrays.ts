// Moves what is kept for each group to another thread or to the disk. In such a part, each typed array and each map is
// indexed by group, so that `split-part.ts` can divide it without knowing what it means.
import type { NumberList } from "../../core/spill/index.js";

/** For each of a part's groups, the number that it has in the thread that merges. */
export type GroupNumbers = ArrayLike<number>;

/** Groups that follow each other. A state that has given its last span starts again with none. */
export interface GroupSpan {
  readonly from: number;
  readonly size: number;
  readonly isLast: boolean;
}

export function allGroups(size: number): GroupSpan {
  return { from: 0, size, isLast: true };
}

export function takeNumbers(list: NumberList, { from, size, isLast }: GroupSpan): Float64Array {
  const values = new Float64Array(size);
  const head = list.head.subarray(from, from + size);
  values.set(head);
  for (let at = head.length; at < size; at++) values[at] = list.get(from + at);
  if (isLast) list.dispose();
  return values;
}

/** Counts rows from `at` on, and returns the position of the first whose group lies beyond `counts`. */
function countFrom(counts: Float64Array, groups: Int32Array, at: number, end: number): number {
  for (const size = counts.length; at < end && groups[at]! < size; at++) counts[groups[at]!]!++;
  return at;
}

/** Counts each of the first `length` rows for its group. */
export function countRows(list: NumberList, groups: Int32Array, length: number): void {
  for (let at = 0; (at = countFrom(list.head, groups, at, length)) < length; at++) list.increase(groups[at]!, 1);
}

export function mergeCounts(list: NumberList, counts: Float64Array, numbers: GroupNumbers): void {
  for (let at = 0; at < counts.length; at++) if (counts[at] !== 0) list.increase(numbers[at]!, counts[at]!);
}

/** The values that some groups have, by their places in the span. `valueOf` is false if none has any. */
export function sparseValues<Value>(
  { from, size }: GroupSpan,
  valueOf: ((group: number) => Value | undefined) | false,
): Map<number, Value> {
  const values = new Map<number, Value>();
  for (let at = 0; valueOf && at < size; at++) {
    const value = valueOf(from + at);
    if (value !== undefined) values.set(at, value);
  }
  return values;
}
