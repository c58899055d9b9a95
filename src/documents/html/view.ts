// Decides which rows are shown, in which order and with which rank. The command and the page's script both run this.
import { compareText } from "../../core/values/compare.js";
import { literal } from "../../core/values/patterns.js";

/** The key of a missing value. Other keys count from 0, and equal values share one. */
const NO_KEY = -1;

export interface Column {
  readonly cells: readonly string[];
  /** Of a column of text: the cells, other than the empty one, that stand for no value. */
  readonly missing?: readonly string[] | undefined;
  /** Each row's sort key. A column of text gets its keys when it is first sorted. */
  keys?: readonly number[];
}

export interface Sort {
  readonly column: number;
  readonly descending: boolean;
}

export interface View {
  readonly sort?: Sort | undefined;
  /** One for each column; an empty one keeps all rows. */
  readonly filters: readonly string[];
}

export interface Arrangement {
  /** Indexes of the rows that show, in order. */
  readonly rows: readonly number[];
  /** One for each of `rows`; 0 where the sort key is missing. */
  readonly ranks: readonly number[];
}

/** Replaces values by small integers in the same order, so that a page needs no parser and holds no hidden value. */
export function keysOf<Value>(
  values: readonly (Value | undefined)[],
  compare: (a: Value, b: Value) => number,
): number[] {
  const distinct = [...new Set(values)].filter((value) => value !== undefined).sort(compare);
  const keys = new Map<Value | undefined, number>();
  let key = 0;
  distinct.forEach((value, at) => {
    if (at > 0 && compare(distinct[at - 1]!, value) !== 0) key++;
    keys.set(value, key);
  });
  return values.map((value) => keys.get(value) ?? NO_KEY);
}

function textKeys({ cells, missing = [] }: Column): number[] {
  const absent = new Set(["", ...missing]);
  const texts = cells.map((cell) => (absent.has(cell) ? undefined : cell.toLowerCase()));
  // Without surrogates, the faster `<` orders by code point too.
  const hasSurrogates = cells.some((cell) => /[\ud800-\udfff]/.test(cell));
  return keysOf(texts, hasSurrogates ? compareText : (a, b) => (a < b ? -1 : a === b ? 0 : 1));
}

export function sortKeys(column: Column): readonly number[] {
  return (column.keys ??= textKeys(column));
}

/** Finds a substring, in any letter case unless the filter holds a capital. */
export function matcher(filter: string): (cell: string) => boolean {
  if (filter !== filter.toLowerCase()) return (cell) => cell.includes(filter);
  const pattern = new RegExp(literal(filter), "iu");
  return (cell) => pattern.test(cell);
}

export function arrange(columns: readonly Column[], rowCount: number, { sort, filters }: View): Arrangement {
  let rows = Array.from({ length: rowCount }, (_, row) => row);
  filters.forEach((filter, index) => {
    if (filter === "") return;
    const matches = matcher(filter);
    const { cells } = columns[index]!;
    rows = rows.filter((row) => matches(cells[row]!));
  });
  if (!sort) return { rows, ranks: rows.map((_, at) => at + 1) };

  const keys = sortKeys(columns[sort.column]!);
  const sign = sort.descending ? -1 : 1;
  const present = rows.filter((row) => keys[row] !== NO_KEY).sort((a, b) => sign * (keys[a]! - keys[b]!));
  const missing = rows.filter((row) => keys[row] === NO_KEY);
  let rank = 0;
  const ranks = present.map((row, at) => (at > 0 && keys[row] === keys[present[at - 1]!] ? rank : (rank = at + 1)));
  return { rows: present.concat(missing), ranks: ranks.concat(missing.map(() => 0)) };
}
