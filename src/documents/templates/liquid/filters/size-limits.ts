// A filter in a loop can double its own result, so the size of every result is checked.
import type { Limits } from "../../limits.js";
import type { Filter, Filters } from "../library.js";
import { materialize, isLazyList } from "../lazy-list.js";
import { CellList, Scalar, ExactNumber } from "../values.js";
import { statisticFilters } from "./statistics.js";

/** These filters read one row at a time, so they can work on a lazy list. */
const STREAMING = new Set(["size", "first", "last", "map", "default", "plural", ...Object.keys(statisticFilters)]);
/** This many characters of text take about as much memory as one list item. */
const CHARACTERS_PER_ITEM = 32;

function lengthOf(value: unknown): number {
  if (typeof value === "string") return value.length;
  return value instanceof Scalar && !(value instanceof ExactNumber) ? value.text.length : 0;
}

const sizes = new WeakMap<unknown[], number>();

/** A nested list counts each time it appears, as it would when printed. Rows are counted when they are read. */
function sizeOf(list: unknown[]): number {
  if (list instanceof CellList || isLazyList(list)) return 0;
  let size = sizes.get(list);
  if (size !== undefined) return size;
  size = list.length;
  for (const item of list) size += Array.isArray(item) ? sizeOf(item) : lengthOf(item) / CHARACTERS_PER_ITEM;
  sizes.set(list, size);
  return size;
}

export function withSizeLimits(filters: Filters, limits: Limits): Filters {
  const limit = (name: string, filter: Filter): Filter =>
    function (input, ...args) {
      const result = STREAMING.has(name)
        ? filter.call(this, input, ...args)
        : filter.call(this, materialize(input), ...args.map(materialize));
      if (Array.isArray(result)) limits.checkItems(sizeOf(result));
      else limits.checkText(lengthOf(result));
      return result;
    };
  return Object.fromEntries(Object.entries(filters).map(([name, filter]) => [name, limit(name, filter)]));
}
