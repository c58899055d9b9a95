// Functions of a row and those before it. They hold a little for each group, and no rows.
import { DECIMALS, NumberList, TEXTS, ValueList } from "../../../core/spill/index.js";
import type { Workspace } from "../../../core/table/index.js";
import { Decimal, NumberColumn, isMissing, outputNumberFormatter } from "../../../core/values/index.js";
import { FieldSums } from "./field-sums.js";
import type { Source, WindowFunction } from "./window-function.js";

export function rowIndex(workspace: Workspace): WindowFunction {
  const counts = new NumberList(workspace);
  return { cell: (group) => String(counts.increase(group, 1)) };
}

export function cumsum(source: Source): WindowFunction {
  const sums = new FieldSums(source);
  const spell = outputNumberFormatter(source.table, source.index);
  return {
    cell: (group, row) => (sums.add(group, row) ? spell(sums.of(group).toString()) : ""),
    total: () => sums.overall(),
  };
}

export function lag({ workspace, index }: Source): WindowFunction {
  const previous = new ValueList(workspace, TEXTS);
  return {
    cell(group, row) {
      const text = previous.get(group) ?? "";
      previous.set(group, row.ownText(index));
      return isMissing(text) ? "" : text;
    },
  };
}

export function delta({ table, workspace, index }: Source): WindowFunction {
  const column = new NumberColumn(table, index);
  const spell = outputNumberFormatter(table, index);
  const previous = new ValueList(workspace, DECIMALS);
  return {
    cell(group, row) {
      const before = previous.get(group);
      const value = column.decimal(row);
      previous.set(group, value);
      return value && before ? spell(value.minus(before).toString()) : "";
    },
  };
}

/** The latest numbers of each group, each in a ring of linked places that grows up to `length`. */
class Rings {
  private readonly values: ValueList<Decimal>;
  private readonly next: NumberList;
  private readonly newest: NumberList;
  private readonly sizes: NumberList;
  private placeCount = 0;

  constructor(
    workspace: Workspace,
    private readonly length: number,
  ) {
    this.values = new ValueList(workspace, DECIMALS);
    this.next = new NumberList(workspace);
    this.newest = new NumberList(workspace);
    this.sizes = new NumberList(workspace);
  }

  /** Returns the oldest number, if this one takes its place. */
  push(group: number, value: Decimal): Decimal | undefined {
    const { next, values } = this;
    const size = this.sizes.get(group);
    const newest = this.newest.get(group);
    const isFull = size === this.length;
    const place = isFull ? next.get(newest) : this.placeCount++;
    if (!isFull) {
      next.set(place, size === 0 ? place : next.get(newest));
      if (size > 0) next.set(newest, place);
      this.sizes.set(group, size + 1);
    }
    const oldest = isFull ? values.get(place) : undefined;
    values.set(place, value);
    this.newest.set(group, place);
    return oldest;
  }
}

export function movingMean({ table, workspace, index }: Source, length: number): WindowFunction {
  const column = new NumberColumn(table, index);
  const spell = outputNumberFormatter(table, index);
  const divisor = Decimal.of(length);
  const rings = new Rings(workspace, length);
  // These two start again after a missing cell.
  const counts = new NumberList(workspace);
  const sums = new ValueList(workspace, DECIMALS);
  return {
    cell(group, row) {
      const value = column.decimal(row);
      if (!value) {
        counts.set(group, 0);
        return "";
      }
      const count = counts.increase(group, 1);
      const oldest = rings.push(group, value);
      let sum = count === 1 ? value : sums.get(group)!.plus(value);
      if (count > length) sum = sum.minus(oldest!);
      sums.set(group, sum);
      return count < length ? "" : spell(sum.dividedBy(divisor).toString());
    },
  };
}
