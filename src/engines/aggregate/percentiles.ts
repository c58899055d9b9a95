import { KeyBytes, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../core/table/index.js";
import {
  Decimal,
  NOT_SHORT,
  SHORT_DIGITS,
  percentileOf,
  percentilePlace,
  writePercentile,
} from "../../core/values/index.js";
import type { NumberColumn, NumberVector } from "../../core/values/index.js";
import { GroupedNumbers, type Page } from "./grouped-numbers.js";
import { sampledPair, selectRank } from "./select-ranks.js";
import { TextStore } from "./text-store.js";

type Lookup = (group: number, percent: number) => string;

/** To 15 significant digits, but a whole number keeps all of its digits. */
function formatResult(value: Decimal | undefined): string {
  if (!value) return "";
  const text = value.toString();
  return text.includes(".") ? value.toSignificant(SHORT_DIGITS).toString() : text;
}

/** The numbers of some groups may take this much while they are ranked, even if others hold all of the budget. */
const MIN_MEMORY = 2 ** 18;
/** Each pass reads all numbers. With more passes than this, sorting is quicker. */
const MAX_PASSES = 64;

/** The numbers that were added since the last part, as plain data. */
export interface PercentilesPart {
  readonly pages: readonly Page[];
  /** The text and the group of each long number. */
  readonly long: readonly string[][];
}

/** Puts the numbers of the groups from `first` on into their stretches of `all`. `ends` fall to the stretches' starts. */
function scatter({ values, groups }: Page, first: number, ends: Int32Array, all: Float64Array): void {
  for (let at = 0; at < values.length; at++) {
    const place = groups[at]! - first;
    if (place >= 0 && place < ends.length) all[--ends[place]!] = values[at]!;
  }
}

/**
 * Exact percentiles of each group, within `--memory`. Numbers are held as doubles and selected as such, for as many
 * groups at a time as fit. If that fails, or some number has more digits than a double, all go through a sorter.
 */
export class Percentiles {
  private readonly percents: number[] = [];
  /** The numbers that fit a double. */
  private readonly numbers: GroupedNumbers;
  /** The other numbers, as text beside their groups. */
  private readonly long: RowStore;
  private readonly maker: RowMaker;
  private groupCount = 0;
  private lookup: Lookup | undefined;
  /** The two numbers around each percentile of each group, unless a sorter ranked them. */
  private pairs: NumberList | undefined;

  /** `counts` is how many numbers each group was given. */
  constructor(
    private readonly workspace: Workspace,
    private readonly counts: NumberList,
  ) {
    this.numbers = new GroupedNumbers(workspace);
    this.long = new RowStore(workspace);
    this.maker = new RowMaker(workspace, 2);
  }

  want(percent: number): (group: number) => string {
    this.percents.push(percent);
    return (group) => (this.counts.get(group) === 0 ? "" : (this.lookup ??= this.rank())(group, percent));
  }

  /** Writes a result into the heap, and returns its end. */
  write(group: number, percent: number, at: number, mark: number): number {
    const count = this.counts.get(group);
    if (count === 0) return at;
    this.lookup ??= this.rank();
    const { pairs } = this;
    const pair = this.pairAt(group, percent);
    return pairs ? writePercentile(percent, count, pairs.get(pair), pairs.get(pair + 1), at, mark) : NOT_SHORT;
  }

  /** Takes the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    const { value, pastDouble } = column;
    // The first long number sends all through the sorter, so it pays to make sure.
    if (pastDouble && (this.long.length > 0 || !pastDouble.fitsDouble))
      this.addLong([String(pastDouble), String(group)]);
    else this.numbers.add(group, value);
  }

  addVector(groups: Int32Array, vector: NumberVector): void {
    this.numbers.addVector(groups, vector);
  }

  take(): PercentilesPart {
    const part = { pages: [...this.numbers.pages()], long: Array.from(this.long, (row) => row.texts()) };
    this.forgetNumbers();
    return part;
  }

  merge({ pages, long }: PercentilesPart, numbers: ArrayLike<number>): void {
    for (const page of pages) this.numbers.addPage(page, numbers);
    for (const [text, group] of long) this.addLong([text!, String(numbers[Number(group)])]);
  }

  private addLong(cells: string[]): void {
    this.groupCount = Math.max(this.groupCount, Number(cells[1]) + 1);
    this.long.add(this.maker.make(cells));
  }

  private pairAt(group: number, percent: number): number {
    return 2 * (group * this.percents.length + this.percents.indexOf(percent));
  }

  private rank(): Lookup {
    this.groupCount = Math.max(this.groupCount, this.numbers.groupCount);
    const pairs = new NumberList(this.workspace, "in order");
    if (this.long.length > 0 || !(this.sample(pairs) || this.select(pairs))) return this.sortRows();
    this.forgetNumbers();
    this.pairs = pairs;
    return (group, percent) => {
      // The lower of the two neighbours is asked for first.
      let at = this.pairAt(group, percent);
      return formatResult(percentileOf(percent, this.counts.get(group), () => Decimal.of(pairs.get(at++))));
    };
  }

  /** Sets the two numbers around each percentile, if there are few of those and one large group. */
  private sample(pairs: NumberList): boolean {
    const { numbers, percents } = this;
    const length = this.counts.get(0);
    if (this.groupCount > 1 || 8 * length <= MIN_MEMORY || percents.length > 8) return false;
    return percents.every((percent, position) => {
      const pair = sampledPair(numbers, length, percentilePlace(percent, length).index, this.workspace.budget / 128);
      pair?.forEach((value, at) => pairs.set(2 * position + at, value));
      return pair;
    });
  }

  /** Sets the same for any groups, unless one is too large. */
  private select(pairs: NumberList): boolean {
    const { counts, groupCount, workspace } = this;
    const sizeOf = (group: number): number => 8 * counts.get(group) + 4;
    let [total, largest] = [0, 0];
    for (let group = 0; group < groupCount; group++) {
      total += sizeOf(group);
      largest = Math.max(largest, sizeOf(group));
    }
    const taken = workspace.take(total) ? total : 0;
    const room = taken || Math.max(MIN_MEMORY, Math.min(workspace.budget / 4, 2 ** 26));
    if (largest > room || total > MAX_PASSES * room) return false;
    for (let first = 0, end = 0; first < groupCount; first = end) {
      for (let size = 0; end < groupCount && (size += sizeOf(end)) <= room;) end++;
      this.selectIn(first, end, pairs);
    }
    workspace.release(taken);
    return true;
  }

  private selectIn(first: number, end: number, pairs: NumberList): void {
    const { counts, percents } = this;
    let length = 0;
    const starts = new Int32Array(end - first).map((_, place) => (length += counts.get(first + place)));
    const all = new Float64Array(length);
    for (const page of this.numbers.pages()) scatter(page, first, starts, all);
    starts.forEach((start, place) => {
      const stop = starts[place + 1] ?? length;
      if (start === stop) return;
      percents.forEach((percent, position) => {
        const rank = start + percentilePlace(percent, stop - start).index;
        const at = 2 * ((first + place) * percents.length + position);
        pairs.set(at + 1, selectRank(all, start, stop, rank));
        pairs.set(at, all[rank]!);
      });
    });
  }

  private fillSorter(): RowSorter {
    const sorter = new RowSorter(this.workspace);
    const key = new KeyBytes(this.workspace);
    for (const { values, groups } of this.numbers.pages()) {
      values.forEach((value, at) => {
        key.clear().number(groups[at]!).exactNumber({ value, pastDouble: undefined });
        sorter.add(this.maker.make([String(value)]), key);
      });
    }
    for (const row of this.long) {
      const long = Decimal.of(row.text(0));
      key
        .clear()
        .number(Number(row.text(1)))
        .exactNumber({ value: long.toNumber(), pastDouble: long });
      sorter.add(row, key);
    }
    this.forgetNumbers();
    return sorter;
  }

  private forgetNumbers(): void {
    for (const store of [this.numbers, this.long]) store.dispose();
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
