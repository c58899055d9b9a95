import { NumberList } from "../../core/spill/index.js";
import type { Batch, Row, Workspace } from "../../core/table/index.js";
import { Decimal, deviationOf, meanOf, varianceOf } from "../../core/values/index.js";
import type { ColumnTotal, DateValue, Moments, NumberColumn } from "../../core/values/index.js";
import { CellLists, FirstCells, LastCells, type CellState } from "./cells.js";
import { DistinctCells } from "./distinct.js";
import { Extremes } from "./extremes.js";
import { GroupSums } from "./group-sums.js";
import { Modes } from "./modes.js";
import { Percentiles } from "./percentiles.js";
import { percentOf } from "./specs.js";

export type Result = (group: number) => string;

/** One group's state, as plain data. */
export interface FieldPart {
  readonly count: number;
  readonly missing: number;
  readonly words: number;
  readonly sum: string | undefined;
  readonly currency: string | undefined;
  readonly squares: string | undefined;
  readonly extremes: readonly (DateValue | string)[];
}

/**
 * All that the wanted functions need to know of one field, by group. It reads no numbers or dates itself: `groupby`
 * requires them, while `stats` finds out whether there are any.
 */
export class FieldState {
  /** Set it if the column turns out to be text, where the cells of `addMissingText` count as values. */
  isText = false;
  private readonly counts: NumberList;
  /** How many cells such as `NA` each group has. */
  private readonly words: NumberList;
  /** The states that take those cells, for the results under `isText`. */
  private readonly wordCells: CellState[] = [];
  private readonly cells: CellState[] = [];
  private readonly extremes: Extremes[] = [];
  private missing: NumberList | undefined;
  private sums: GroupSums | undefined;
  private squares: GroupSums | undefined;
  private percentiles: Percentiles | undefined;
  private modes: Modes | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly index: number,
    private readonly name: string,
    private readonly mayBecomeText: boolean,
  ) {
    this.words = new NumberList(workspace);
    this.counts = new NumberList(workspace);
  }

  /** Keeps, from now on, what the function of that name needs. */
  want(name: string): Result {
    const { workspace, index, counts } = this;
    switch (name) {
      case "count":
        return (group) => String(counts.get(group) + this.wordCount(group));
      case "missing": {
        const missing = (this.missing ??= new NumberList(workspace));
        return (group) => String(missing.get(group) - this.wordCount(group));
      }
      case "distinct":
        return this.wantDistinct();
      case "mode":
        return this.wantCells(() => (this.modes = new Modes(workspace, index)));
      case "first":
        return this.wantCells(() => new FirstCells(workspace, index));
      case "last":
        return this.wantCells(() => new LastCells(workspace, index));
      case "list":
        return this.wantCells(() => new CellLists(workspace, index, this.name));
      case "sum":
        return this.wantSums((sum) => sum);
      case "mean":
        return this.wantSums(meanOf);
      case "min":
      case "max":
        return this.wantExtremes(name === "max" ? 1 : -1);
      case "var":
      case "pvar":
        return this.wantMoments((moments) => varianceOf(moments, name === "var" ? "sample" : "population"));
      case "sd":
      case "psd":
        return this.wantMoments((moments) => deviationOf(moments, name === "sd" ? "sample" : "population"));
      default:
        return (this.percentiles ??= new Percentiles(workspace, counts)).want(percentOf(name)!);
    }
  }

  /** The rows of a batch, for a loop that will add them to group 0. */
  ahead(batch: Batch): Iterable<Row> {
    return this.modes?.ahead(batch) ?? batch;
  }

  addMissing(group: number): void {
    this.missing?.increase(group, 1);
  }

  /** Takes a cell such as `NA`, which is missing unless the column turns out to be text. */
  addMissingText(group: number, row: Row): void {
    this.addMissing(group);
    this.words.increase(group, 1);
    for (const state of this.wordCells) state.add(group, row);
  }

  /** Takes a cell that is not missing, and says whether it is the group's first. */
  addText(group: number, row: Row): boolean {
    const { cells } = this;
    for (let at = 0; at < cells.length; at++) cells[at]!.add(group, row);
    return this.counts.increase(group, 1) === 1;
  }

  /** Takes a cell whose number `column` has just read. */
  addNumber(group: number, row: Row, column: NumberColumn): void {
    const { extremes } = this;
    const isFirst = this.addText(group, row);
    this.sums?.add(group, column);
    this.squares?.addSquare(group, column);
    this.percentiles?.add(group, column);
    for (let at = 0; at < extremes.length; at++) extremes[at]!.addNumber(group, column, isFirst);
  }

  addDate(group: number, row: Row, date: DateValue): void {
    const isFirst = this.addText(group, row);
    for (const extremes of this.extremes) extremes.addDate(group, date, isFirst);
  }

  /** Only for functions that `isMergeable` accepts. */
  part(group: number): FieldPart {
    const count = this.counts.get(group);
    return {
      count,
      missing: this.missing?.get(group) ?? 0,
      words: this.words.get(group),
      currency: this.sums?.currencies!.of(group),
      sum: this.sums?.total(group).toString(),
      squares: this.squares?.total(group).toString(),
      extremes: count === 0 ? [] : this.extremes.map((extremes) => extremes.part(group)),
    };
  }

  merge(group: number, { count, missing, words, sum, currency, squares, extremes }: FieldPart): void {
    const isFirst = this.counts.increase(group, count) === count;
    this.missing?.increase(group, missing);
    this.words.increase(group, words);
    if (currency) this.sums!.currencies!.merge(group, currency);
    this.sums?.carry(group, Decimal.of(sum!));
    this.squares?.carry(group, Decimal.of(squares!));
    extremes.forEach((part, at) => this.extremes[at]!.merge(group, part, isFirst));
  }

  clear(): void {
    this.counts.dispose();
    this.words.dispose();
    this.missing?.dispose();
    for (const state of [this.sums, this.squares, ...this.extremes]) state?.clear();
  }

  /** Over all groups; undefined unless a function adds the field up. */
  total(column: NumberColumn, groupCount: number): ColumnTotal | undefined {
    if (!this.sums) return undefined;
    let total = Decimal.ZERO;
    let count = 0;
    for (let group = 0; group < groupCount; group++) {
      total = total.plus(this.sums.total(group));
      count += this.counts.get(group);
    }
    return { column, total, count };
  }

  private wordCount(group: number): number {
    return this.isText ? this.words.get(group) : 0;
  }

  /** The missing texts differ from all values, so they can be counted apart. */
  private wantDistinct(): Result {
    const values = new DistinctCells(this.workspace, this.index);
    this.cells.push(values);
    if (!this.mayBecomeText) return (group) => values.result(group);
    const words = new DistinctCells(this.workspace, this.index);
    this.wordCells.push(words);
    return (group) => String(Number(values.result(group)) + (this.isText ? Number(words.result(group)) : 0));
  }

  /** While the column may become text, a second state takes the missing texts as well as the values. */
  private wantCells(make: () => CellState): Result {
    const asText = this.mayBecomeText ? make() : undefined;
    const state = make();
    this.cells.push(state);
    if (!asText) return (group) => state.result(group);
    this.cells.push(asText);
    this.wordCells.push(asText);
    return (group) => (this.isText ? asText : state).result(group);
  }

  private wantExtremes(direction: 1 | -1): Result {
    const extremes = new Extremes(this.workspace, direction);
    this.extremes.push(extremes);
    return (group) => (this.counts.get(group) === 0 ? "" : extremes.result(group));
  }

  private wantSums(compute: (sum: Decimal, count: number, group: number) => Decimal | undefined): Result {
    const sums = (this.sums ??= new GroupSums(this.workspace));
    return (group) => compute(sums.total(group), this.counts.get(group), group)?.toString() ?? "";
  }

  private wantMoments(compute: (moments: Moments) => Decimal | undefined): Result {
    const squares = (this.squares ??= new GroupSums(this.workspace));
    return this.wantSums((sum, count, group) => compute({ count, sum, squares: squares.total(group) }));
  }
}
