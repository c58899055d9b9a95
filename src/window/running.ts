// Functions of a row and those before it. They hold a little for each group, and no rows.
import { NumberList } from "../spill/index.js";
import type { Workspace } from "../table/index.js";
import { Decimal, NumberColumn, isMissing, numberSpeller } from "../values/index.js";
import { FieldSums } from "./field-sums.js";
import type { Source, WindowFunction } from "./window-function.js";

export function rowIndex(workspace: Workspace): WindowFunction {
  const counts = new NumberList(workspace);
  return { cell: (group) => String(counts.increase(group, 1)) };
}

export function cumsum(source: Source): WindowFunction {
  const sums = new FieldSums(source);
  const spell = numberSpeller(source.table, source.index);
  return {
    cell: (group, row) => (sums.add(group, row) ? spell(sums.of(group).toString()) : ""),
    total: () => sums.overall(),
  };
}

export function lag({ index }: Source): WindowFunction {
  const previous: string[] = [];
  return {
    cell(group, row) {
      const text = previous[group] ?? "";
      previous[group] = row.ownText(index);
      return isMissing(text) ? "" : text;
    },
  };
}

export function delta({ table, index }: Source): WindowFunction {
  const column = new NumberColumn(table, index);
  const spell = numberSpeller(table, index);
  const previous: (Decimal | undefined)[] = [];
  return {
    cell(group, row) {
      const before = previous[group];
      const value = (previous[group] = column.decimal(row));
      return value && before ? spell(value.minus(before).toString()) : "";
    },
  };
}

/** A group's latest numbers since its last missing cell, in a ring. */
interface Run {
  readonly values: Decimal[];
  count: number;
  sum: Decimal;
}

export function movingMean({ table, index }: Source, length: number): WindowFunction {
  const column = new NumberColumn(table, index);
  const spell = numberSpeller(table, index);
  const divisor = Decimal.of(length);
  const runs: (Run | undefined)[] = [];
  return {
    cell(group, row) {
      const value = column.decimal(row);
      if (!value) {
        runs[group] = undefined;
        return "";
      }
      const run = (runs[group] ??= { values: [], count: 0, sum: Decimal.ZERO });
      const slot = run.count++ % length;
      run.sum = run.sum.plus(value).minus(run.values[slot] ?? Decimal.ZERO);
      run.values[slot] = value;
      return run.count < length ? "" : spell(run.sum.dividedBy(divisor).toString());
    },
  };
}
