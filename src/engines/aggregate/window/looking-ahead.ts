// Functions that need rows after the one that they describe. What they hold for each row keeps to `--memory`.
import { KeyBytes, NumberList, RowSorter, RowStore } from "../../../core/spill/index.js";
import { Projection } from "../../../core/table/index.js";
import { isMissing, outputNumberFormatter } from "../../../core/values/index.js";
import { ScoreColumn } from "../ranking/score-column.js";
import { FieldSums } from "./field-sums.js";
import type { Source, WindowFunction } from "./window-function.js";

export function lead({ workspace, index }: Source): WindowFunction {
  const onlyCell = new Projection(workspace, [index]);
  const cells = new RowStore(workspace);
  // Rows are numbered from 1, so that 0 stands for none.
  const latestOfGroup = new NumberList(workspace);
  const nextOfRow = new NumberList(workspace);
  let written = 0;
  return {
    see(group, row) {
      nextOfRow.set(latestOfGroup.get(group), cells.add(onlyCell.of(row)));
      latestOfGroup.set(group, cells.length);
    },
    cell() {
      const reference = nextOfRow.get(++written);
      const text = reference === 0 ? "" : cells.get(reference).ownText(0);
      return isMissing(text) ? "" : text;
    },
  };
}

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

export function rank({ table, workspace, index }: Source): WindowFunction {
  const scores = new ScoreColumn(table, index);
  const key = new KeyBytes(workspace);
  const sorter = new RowSorter(workspace);
  const ranks = new NumberList(workspace);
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
      sorter.add(entry, scores.appendTo(key.clear().number(group), true));
    },
    settle() {
      let [group, value, place, shared] = [-1, "", 0, 0];
      for (const entry of sorter) {
        const text = entry.ownText(0);
        place = entry.origin === group ? place + 1 : 1;
        if (place === 1 || text !== value) shared = place;
        group = entry.origin;
        value = text;
        ranks.set(entry.line, shared);
      }
      sorter.dispose();
    },
    cell: () => String(ranks.get(written++) || ""),
  };
}
