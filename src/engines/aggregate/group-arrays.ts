// Moves what is kept for each group between threads.
import type { NumberList } from "../../core/spill/index.js";

/** For each of a part's groups, the number that it has in the thread that merges. */
export type GroupNumbers = ArrayLike<number>;

/** Gives the first numbers of a list, and leaves it empty. */
export function takeNumbers(list: NumberList, count: number): Float64Array {
  const values = new Float64Array(count);
  values.set(list.head.subarray(0, count));
  for (let group = list.head.length; group < count; group++) values[group] = list.get(group);
  list.dispose();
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

/** The groups that have a value, each with it. */
export function sparseValues<Value>(count: number, valueOf: (group: number) => Value | undefined): [number, Value][] {
  const entries: [number, Value][] = [];
  for (let group = 0; group < count; group++) {
    const value = valueOf(group);
    if (value !== undefined) entries.push([group, value]);
  }
  return entries;
}
