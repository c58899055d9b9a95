import { quoted, usageError } from "../../core/diagnostics/index.js";

export interface RowRange {
  readonly first: number;
  readonly last: number;
}

/** Reads a list such as `1,4-6`. The ranges are ordered by their first rows, and may overlap. */
export function rowRanges(flag: string, list: string): RowRange[] {
  const ranges = list.split(",").map((item) => {
    const [, from, to = from] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(item) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (first >= 1 && last >= first) return { first, last };
    throw usageError(`${flag} cannot hold ${quoted(item)}`, "give numbers from 1 and rising ranges: 1,4-6");
  });
  return ranges.sort((a, b) => a.first - b.first);
}
