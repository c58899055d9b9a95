import { KeyBytes, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../core/table/index.js";
import { Decimal, SHORT_DIGITS, percentileOf, percentilePlace, type NumberColumn } from "../../core/values/index.js";
import { selectPair } from "./select-ranks.js";
import { TextStore } from "./text-store.js";

type Lookup = (group: number, percent: number) => string;

/** To 15 significant digits, but a whole number keeps all of its digits. */
function formatResult(value: Decimal | undefined): string {
  if (!value) return "";
  const text = value.toString();
  return text.includes(".") ? value.toSignificant(SHORT_DIGITS).toString() : text;
}

/**
 * Exact percentiles of each group, within `--memory`. Numbers are held as doubles, and selected or sorted as such. If
 * those do not fit, or some number has more digits than a double, all go through a sorter instead.
 */
export class Percentiles {
  private readonly percents: number[] = [];
  /** For each number that fits a double. */
  private readonly values: NumberList;
  private readonly groups: NumberList;
  private length = 0;
  private groupCount = 0;
  /** The other numbers, as text beside their groups. */
  private readonly long: RowStore;
  private readonly maker: RowMaker;
  private lookup: Lookup | undefined;

  /** `counts` is how many numbers each group was given. */
  constructor(
    private readonly workspace: Workspace,
    private readonly counts: NumberList,
  ) {
    this.values = new NumberList(workspace, "in order");
    this.groups = new NumberList(workspace, "in order");
    this.long = new RowStore(workspace);
    this.maker = new RowMaker(workspace, 2);
  }

  want(percent: number): (group: number) => string {
    this.percents.push(percent);
    return (group) => (this.counts.get(group) === 0 ? "" : (this.lookup ??= this.sort())(group, percent));
  }

  /** Takes the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    if (group >= this.groupCount) this.groupCount = group + 1;
    if (column.long) {
      this.long.add(this.maker.make([String(column.long), String(group)]));
    } else {
      // A list is 0 until set, so a table that is one group needs none.
      if (group > 0) this.groups.set(this.length, group);
      this.values.set(this.length++, column.value);
    }
  }

  private sort(): Lookup {
    const selected = this.select();
    if (selected) return selected;
    const fits = this.long.length === 0 && this.workspace.take(8 * (this.length + this.groupCount));
    return fits ? this.sortDoubles() : this.sortRows();
  }

  /** For a few percentiles of a single group. */
  private select(): Lookup | undefined {
    const { values, length, percents } = this;
    if (this.groupCount > 1 || this.long.length > 0 || percents.length > 8) return undefined;
    const results = new Map<number, string>();
    for (const percent of percents) {
      const rank = percentilePlace(percent, length).index;
      const pair = selectPair(values, length, rank, this.workspace.budget / 128);
      if (!pair) return undefined;
      results.set(percent, formatResult(percentileOf(percent, length, (index) => Decimal.of(pair[index - rank]!))));
    }
    this.forgetNumbers();
    return (_, percent) => results.get(percent)!;
  }

  private sortDoubles(): Lookup {
    const { values, groups, counts, groupCount } = this;
    const sorted = new Float64Array(this.length);
    // Each group's stretch is filled from its end, which leaves its start here.
    const starts = new Float64Array(groupCount);
    for (let group = 0, end = 0; group < groupCount; group++) starts[group] = end += counts.get(group);
    for (let at = 0; at < this.length; at++) sorted[--starts[groups.get(at)]!] = values.get(at);
    this.forgetNumbers();
    for (let group = 0; group < groupCount; group++) sorted.subarray(starts[group], starts[group + 1]).sort();
    return (group, percent) =>
      formatResult(percentileOf(percent, counts.get(group), (index) => Decimal.of(sorted[starts[group]! + index]!)));
  }

  private fillSorter(): RowSorter {
    const sorter = new RowSorter(this.workspace);
    const key = new KeyBytes(this.workspace);
    for (let at = 0; at < this.length; at++) {
      const value = this.values.get(at);
      key.clear().number(this.groups.get(at)).exactNumber({ value, long: undefined });
      sorter.add(this.maker.make([String(value)]), key);
    }
    for (const row of this.long) {
      const long = Decimal.of(row.text(0));
      key
        .clear()
        .number(Number(row.text(1)))
        .exactNumber({ value: long.toNumber(), long });
      sorter.add(row, key);
    }
    this.forgetNumbers();
    return sorter;
  }

  private forgetNumbers(): void {
    for (const store of [this.values, this.groups, this.long]) store.dispose();
  }

  private sortRows(): Lookup {
    const { counts, percents } = this;
    const sorter = this.fillSorter();
    const results = new TextStore(this.workspace);
    const references = new NumberList(this.workspace);
    const rows = sorter[Symbol.iterator]();
    for (let group = 0; group < this.groupCount; group++) {
      const count = counts.get(group);
      if (count === 0) continue;
      const places = percents.map((percent) => percentilePlace(percent, count).index);
      const needed = new Map<number, Decimal>();
      for (let index = 0; index < count; index++) {
        const row = rows.next().value;
        if (places.includes(index) || places.includes(index - 1)) needed.set(index, Decimal.of(row.text(0)));
      }
      percents.forEach((percent, position) => {
        const result = percentileOf(percent, count, (index) => needed.get(index)!);
        references.set(group * percents.length + position, results.add(formatResult(result)));
      });
    }
    // A merge frees its memory only when it runs to the end.
    rows.next();
    sorter.dispose();
    return (group, percent) => results.get(references.get(group * percents.length + percents.indexOf(percent)));
  }
}
