import { uniqueNames } from "../table/index.js";
import { declaredKeys, detectedKeys, type HeldRows } from "./column-types.js";
import type { Layout } from "./options.js";
import type { Sheet } from "./sheet.js";
import { matcher, sortKeys, type Column } from "./view.js";

/** Types come from all rows, so that a filter never changes how a column is sorted or aligned. */
export function buildSheet(held: HeldRows, { shown, sort, types, boxes, fixedFilters, ranked }: Layout): Sheet {
  const sortIsHidden = sort !== undefined && !shown.includes(sort.column);
  const fields = sortIsHidden ? [...shown, sort.column] : shown;
  const tests = [...fixedFilters].map(([index, filter]) => ({ index, matches: matcher(filter) }));
  const cells = fields.map((): string[] => []);
  const kept: boolean[] = [];
  for (const row of held.rows()) {
    const keep = tests.every(({ index, matches }) => matches(row.text(index)));
    kept.push(keep);
    if (keep) fields.forEach((index, at) => cells[at]!.push(row.text(index)));
  }

  const typed = fields.map((index, at): Column => {
    const type = types.get(index);
    const keys = type ? declaredKeys(held, index, type) : detectedKeys(held, index, index === sort?.column);
    return { cells: cells[at]!, keys: keys?.filter((_, row) => kept[row]) };
  });
  const names = held.table.header.namesAt(shown);
  const ids = uniqueNames(names);
  return {
    columns: names.map((name, at) => ({ name, id: ids[at]!, numeric: typed[at]!.keys !== undefined, ...typed[at]! })),
    hiddenSort: sortIsHidden ? { cells: [], keys: sortKeys(typed.at(-1)!) } : undefined,
    rowCount: cells[0]!.length,
    ranked,
    preset: {
      sort: sort && { ...sort, column: fields.indexOf(sort.column) },
      filters: shown.map((index) => boxes.get(index) ?? ""),
    },
  };
}
