// Functions that need rows after the one that they describe. What they hold for each row keeps to `--memory`.
import { KeyBytes, NumberList, RowSorter } from "../../../core/spill/index.js";
import { Projection } from "../../../core/table/index.js";
import { outputNumberFormatter } from "../../../core/values/index.js";
import { ScoreColumn } from "../ranking/score-column.js";
import { FieldSums } from "./field-sums.js";
import type { Source, WindowFunction } from "./window-function.js";

export function share(source: Source): WindowFunction {
  const sums = new FieldSums(source);
  const spell = outputNumberFormatter(source.table, source.index);
  return {
    see: (group, row) => void sums.add(group, row),
    cell(group, row) {
      const value = sums.column.decimal(row);
      const sum = sums.of(group);
      return value && sum.sign !== 0 ? spell(value.dividedBy(sum).toString()) : "";
    },
    total: () => sums.overall(),
  };
}

/** Sorts the values of each group. `numberOf` then gets them in that order, and gives each row its number. */
function bySortedValue(
  { table, workspace, index }: Source,
  largestFirst: boolean,
  numberOf: (place: number, count: number, value: string) => number,
): WindowFunction {
  const scores = new ScoreColumn(table, index);
  const key = new KeyBytes(workspace);
  const sorter = new RowSorter(workspace);
  const counts = new NumberList(workspace);
  const numbers = new NumberList(workspace);
  // An entry is one cell, the value. Its line and origin carry the row's position and group through the sort.
  const entryOf = new Projection(workspace, [-1]);
  let seen = 0;
  let written = 0;
  return {
    see(group, row) {
      const position = seen++;
      if (!scores.read(row)) return;
      const entry = entryOf.of(row);
      entry.set(0, scores.identity);
      entry.setPlace(position, group);
      counts.increase(group, 1);
      sorter.add(entry, scores.appendTo(key.clear().number(group), largestFirst));
    },
    settle() {
      let [group, place] = [-1, 0];
      for (const entry of sorter) {
        place = entry.origin === group ? place + 1 : 1;
        group = entry.origin;
        numbers.set(entry.line, numberOf(place, counts.get(group), entry.ownText(0)));
      }
      sorter.dispose();
    },
    cell: () => String(numbers.get(written++) || ""),
  };
}

export function rank(source: Source): WindowFunction {
  let [previous, shared] = ["", 0];
  return bySortedValue(source, true, (place, _, value) => {
    if (place === 1 || value !== previous) shared = place;
    previous = value;
    return shared;
  });
}

/** As in SQL, the first tiles take the rows that are left over, and equal values may fall into two tiles. */
export function ntile(source: Source, tiles: number): WindowFunction {
  return bySortedValue(source, false, (place, count) => {
    const size = Math.floor(count / tiles);
    const larger = count % tiles;
    return Math.ceil(place <= larger * (size + 1) ? place / (size + 1) : (place - larger) / size);
  });
}
