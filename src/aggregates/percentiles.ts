import { KeyBytes, NumberList, RowSorter } from "../spill/index.js";
import { RowMaker, type Workspace } from "../table/index.js";
import { Decimal, SHORT_DIGITS, percentileOf, percentilePlace, type NumberColumn } from "../values/index.js";
import { TextStore } from "./text-store.js";

type Lookup = (group: number, percent: number) => string;

/** To 15 significant digits, but never short of a whole number's. */
function spell(value: Decimal | undefined): string {
  if (!value) return "";
  const text = value.toString();
  return text.includes(".") ? value.toSignificant(SHORT_DIGITS).toString() : text;
}

/**
 * Exact percentiles of each group, within `--memory`. Numbers are held as doubles and sorted as such. If those do not
 * fit, or some number has more digits than a double, all go through a sorter instead.
 */
export class Percentiles {
  private readonly percents: number[] = [];
  /** A group and a value for each number. */
  private readonly pairs: NumberList;
  private pairCount = 0;
  private groupCount = 0;
  private readonly sorter: RowSorter;
  private readonly key: KeyBytes;
  private readonly maker: RowMaker;
  private hasLong = false;
  private lookup: Lookup | undefined;

  /** `counts` is how many numbers each group was given. */
  constructor(
    private readonly workspace: Workspace,
    private readonly counts: NumberList,
  ) {
    this.pairs = new NumberList(workspace);
    this.sorter = new RowSorter(workspace);
    this.key = new KeyBytes(workspace);
    this.maker = new RowMaker(workspace, 1);
  }

  want(percent: number): (group: number) => string {
    this.percents.push(percent);
    return (group) => (this.counts.get(group) === 0 ? "" : (this.lookup ??= this.sort())(group, percent));
  }

  /** Takes the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    if (group >= this.groupCount) this.groupCount = group + 1;
    if (column.long) {
      this.hasLong = true;
      return this.addToSorter(group, column);
    }
    this.pairs.set(2 * this.pairCount, group);
    this.pairs.set(2 * this.pairCount++ + 1, column.value);
  }

  private addToSorter(group: number, number: Pick<NumberColumn, "value" | "long">): void {
    const row = this.maker.make([String(number.long ?? number.value)]);
    this.sorter.add(row, this.key.clear().number(group).exactNumber(number));
  }

  private sort(): Lookup {
    const fits = !this.hasLong && this.workspace.take(8 * (this.pairCount + this.groupCount));
    return fits ? this.sortDoubles() : this.sortRows();
  }

  private sortDoubles(): Lookup {
    const { pairs, counts, groupCount } = this;
    const values = new Float64Array(this.pairCount);
    // Each group's stretch is filled from its end, which leaves its start here.
    const starts = new Float64Array(groupCount);
    for (let group = 0, end = 0; group < groupCount; group++) starts[group] = end += counts.get(group);
    for (let at = 0; at < 2 * this.pairCount; at += 2) values[--starts[pairs.get(at)]!] = pairs.get(at + 1);
    pairs.dispose();
    for (let group = 0; group < groupCount; group++) values.subarray(starts[group], starts[group + 1]).sort();
    return (group, percent) =>
      spell(percentileOf(percent, counts.get(group), (index) => Decimal.of(values[starts[group]! + index]!)));
  }

  private sortRows(): Lookup {
    const { pairs, counts, percents } = this;
    for (let at = 0; at < 2 * this.pairCount; at += 2) {
      this.addToSorter(pairs.get(at), { value: pairs.get(at + 1), long: undefined });
    }
    pairs.dispose();
    const results = new TextStore(this.workspace);
    const references = new NumberList(this.workspace);
    const rows = this.sorter[Symbol.iterator]();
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
        references.set(group * percents.length + position, results.add(spell(result)));
      });
    }
    // Running to its end lets a merge give back what it holds.
    rows.next();
    this.sorter.dispose();
    return (group, percent) => results.get(references.get(group * percents.length + percents.indexOf(percent)));
  }
}
