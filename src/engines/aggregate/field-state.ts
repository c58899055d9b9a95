import { NumberList } from "../../core/spill/index.js";
import type { Batch, Row, Workspace } from "../../core/table/index.js";
import { CellKind, deviationOf, meanOf, varianceOf, writeScaled } from "../../core/values/index.js";
import type { ColumnTotal, DateValue, DateVector, Decimal, Moments } from "../../core/values/index.js";
import type { NumberColumn, NumberVector } from "../../core/values/index.js";
import { CellLists, FirstCells, LastCells, type CellState } from "./cells.js";
import { DistinctCells } from "./distinct.js";
import { Extremes, type ExtremesPart } from "./extremes.js";
import { countRows, mergeCounts, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";
import { GroupSquares } from "./group-squares.js";
import { GroupSums, type SumsPart } from "./group-sums.js";
import { Modes } from "./modes.js";
import { Percentiles, type PercentilesPart } from "./percentiles.js";
import { percentOf } from "./specs.js";

/** Writes a result into the heap with that decimal mark, and returns its end or `NOT_SHORT`. */
export type ResultWriter = (group: number, at: number, mark: number) => number;

/** A group's result as text. Those that are mostly short numbers can also be written with no string between. */
export type Result = ((group: number) => string) & { readonly write?: ResultWriter };

/** The state of all groups, as plain data. */
export interface FieldPart {
  readonly counts: Float64Array;
  readonly missing: Float64Array | undefined;
  readonly words: Float64Array | undefined;
  readonly sums: SumsPart | undefined;
  readonly squares: readonly SumsPart[] | undefined;
  readonly extremes: readonly ExtremesPart[];
  readonly percentiles: PercentilesPart | undefined;
  readonly distinct: readonly (Uint8Array[] | undefined)[];
}

export function countResult(countOf: (group: number) => number): Result {
  return withWriter(
    (group) => String(countOf(group)),
    (group, at, mark) => writeScaled(countOf(group), 0, at, mark),
  );
}

function countKind(
  counts: NumberList,
  groups: Int32Array,
  { length, kinds }: Pick<NumberVector, "length" | "kinds">,
  kind: number,
): void {
  for (let at = 0; at < length;) {
    const group = groups[at]!;
    let count = 0;
    do if (kinds[at++] === kind) count++;
    while (at < length && groups[at] === group);
    if (count > 0) counts.increase(group, count);
  }
}

/** Sets the kind of each of a field's cells to missing or number, and returns how many are empty. */
function markEmpty(batch: Batch, index: number, kinds: Uint8Array): number {
  let empty = 0;
  for (let at = 0; at < batch.length; at++) {
    const isEmpty = batch.at(at).isEmpty(index);
    kinds[at] = isEmpty ? CellKind.missing : CellKind.number;
    if (isEmpty) empty++;
  }
  return empty;
}

function withWriter(result: Result, write: ResultWriter): Result {
  return Object.assign(result, { write });
}

/**
 * All that the wanted functions need to know of one field, by group. It reads no numbers or dates itself: `groupby`
 * requires them, while `stats` finds out whether there are any.
 */
export class FieldState {
  /** Set it if the column turns out to be text, where the cells of `addMissingText` count as values. */
  isText = false;
  private readonly counts: NumberList;
  /** Otherwise only the total of `counts` is right, which saves a scattered write for each cell. */
  private countsByGroup = false;
  /** How many cells such as `NA` each group has. */
  private readonly words: NumberList;
  /** The states that take those cells, for the results under `isText`. */
  private readonly wordCells: CellState[] = [];
  /** The states that must get their cells in order. */
  private readonly cells: CellState[] = [];
  private distinct: DistinctCells | undefined;
  private distinctWords: DistinctCells | undefined;
  private kinds = new Uint8Array(0);
  private readonly extremes: Extremes[] = [];
  private missing: NumberList | undefined;
  private sums: GroupSums | undefined;
  private squares: GroupSquares | undefined;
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
    this.countsByGroup ||= !["sum", "min", "max"].includes(name);
    switch (name) {
      case "count":
        return countResult((group) => counts.get(group) + this.wordCount(group));
      case "missing": {
        const missing = (this.missing ??= new NumberList(workspace));
        return countResult((group) => missing.get(group) - this.wordCount(group));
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
        return withWriter(
          this.wantSums((sum) => sum),
          (group, at, mark) => this.sums!.writeTotal(group, at, mark),
        );
      case "mean":
        return withWriter(this.wantSums(meanOf), (group, at, mark) =>
          this.sums!.writeMean(group, counts.get(group), at, mark),
        );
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
        return this.wantPercentile(percentOf(name)!);
    }
  }

  /** The rows of a batch, for a loop that will add them to group 0. */
  ahead(batch: Batch): Iterable<Row> {
    return this.modes?.ahead(batch) ?? batch;
  }

  addMissing(group: number, count = 1): void {
    this.missing?.increase(group, count);
  }

  /** Takes a cell such as `NA`, which is missing unless the column turns out to be text. */
  addMissingText(group: number, row: Row): void {
    this.addMissing(group);
    this.addWord(group, row);
  }

  /** The same for a cell that a vector has counted as missing. */
  addWord(group: number, row: Row): void {
    this.words.increase(group, 1);
    this.distinctWords?.add(group, row);
    for (const state of this.wordCells) state.add(group, row);
  }

  /** Takes a cell that is not missing. */
  addText(group: number, row: Row): void {
    const { cells } = this;
    for (let at = 0; at < cells.length; at++) cells[at]!.add(group, row);
    this.distinct?.add(group, row);
    this.counts.increase(group, 1);
  }

  /** Takes a batch's cells as texts. Without `isMissing`, only the empty ones are missing. */
  addTexts(groups: Int32Array, batch: Batch, isMissing?: (row: Row) => boolean): void {
    const { cells, index } = this;
    const { length } = batch;
    if (this.kinds.length < length) this.kinds = new Uint8Array(2 * length);
    const { kinds } = this;
    const empty = markEmpty(batch, index, kinds);
    if (isMissing || cells.length > 0) {
      let at = -1;
      for (const row of groups[length - 1] === 0 ? this.ahead(batch) : batch) {
        if (kinds[++at] === CellKind.missing) continue;
        if (isMissing?.(row)) {
          kinds[at] = CellKind.missing;
          if (this.mayBecomeText) this.addWord(groups[at]!, row);
        } else {
          for (let state = 0; state < cells.length; state++) cells[state]!.add(groups[at]!, row);
        }
      }
    }
    countKind(this.counts, groups, { length, kinds }, CellKind.number);
    if (this.missing && (empty > 0 || isMissing)) countKind(this.missing, groups, { length, kinds }, CellKind.missing);
    this.distinct?.addAll(groups, batch, kinds);
  }

  /** Takes cells that repeat earlier dates of the group, unless `needsCells`. */
  addRepeats(group: number, count: number): void {
    this.counts.increase(group, count);
  }

  /** Takes a cell whose number `column` has just read. */
  addNumber(group: number, row: Row, column: NumberColumn): void {
    const { extremes } = this;
    this.addText(group, row);
    this.sums?.add(group, column);
    this.squares?.add(group, column);
    this.percentiles?.add(group, column);
    for (let at = 0; at < extremes.length; at++) extremes[at]!.addNumber(group, column);
  }

  /** Whether some function needs every cell in its turn, which a vector does not allow. */
  get needsCells(): boolean {
    return this.cells.length > 0;
  }

  /** Takes the plain numbers and the missing cells of a vector. Its odd cells are left to `addNumber`. */
  addVector(groups: Int32Array, vector: NumberVector, batch: Batch): void {
    this.countCells(groups, vector, batch);
    this.sums?.addVector(groups, vector);
    this.squares?.addVector(groups, vector);
    this.percentiles?.addVector(groups, vector);
    for (const extremes of this.extremes) extremes.addVector(groups, vector);
  }

  addDate(group: number, row: Row, date: DateValue): void {
    this.addText(group, row);
    for (const extremes of this.extremes) extremes.dates.addDate(group, date);
  }

  /** Like `addVector`. The odd cells are left to `addDate`. */
  addDates(groups: Int32Array, vector: DateVector, batch: Batch): void {
    this.countCells(groups, vector, batch);
    for (const extremes of this.extremes) extremes.dates.addVector(groups, vector);
  }

  get hasCurrency(): boolean {
    return this.sums?.hasCurrency ?? false;
  }

  /** Gives the state as plain data. The functions must pass `isMergeable`, and for fewer than all groups `keepsNumbers`. */
  take(span: GroupSpan): FieldPart {
    return {
      counts: takeNumbers(this.counts, span),
      missing: this.missing && takeNumbers(this.missing, span),
      words: this.mayBecomeText ? takeNumbers(this.words, span) : undefined,
      sums: this.sums?.take(span),
      squares: this.squares?.take(span),
      extremes: this.extremes.map((extremes) => extremes.take(span)),
      percentiles: this.percentiles?.take(),
      distinct: [this.distinct?.take(), this.distinctWords?.take()],
    };
  }

  merge(
    { counts, missing, words, sums, squares, extremes, percentiles, distinct }: FieldPart,
    numbers: GroupNumbers,
  ): void {
    mergeCounts(this.counts, counts, numbers);
    if (missing) mergeCounts(this.missing!, missing, numbers);
    if (words) mergeCounts(this.words, words, numbers);
    this.sums?.merge(sums!, numbers);
    this.squares?.merge(squares!, numbers);
    extremes.forEach((part, at) => this.extremes[at]!.merge(part, numbers));
    this.percentiles?.merge(percentiles!, numbers);
    this.distinct?.merge(distinct[0]!, numbers);
    this.distinctWords?.merge(distinct[1]!, numbers);
  }

  /** Over all groups; undefined unless a function adds the field up. */
  total(column: NumberColumn, groupCount: number): ColumnTotal | undefined {
    if (!this.sums) return undefined;
    let count = 0;
    for (let group = 0; group < groupCount; group++) count += this.counts.get(group);
    return { column, total: this.sums.grandTotal(groupCount), count };
  }

  private countCells(groups: Int32Array, vector: NumberVector | DateVector, batch: Batch): void {
    const values = vector.length - vector.missing - vector.odd;
    if (!this.countsByGroup) this.counts.increase(0, values);
    else if (values === vector.length) countRows(this.counts, groups, values);
    else countKind(this.counts, groups, vector, CellKind.number);
    if (this.missing && vector.missing > 0) countKind(this.missing, groups, vector, CellKind.missing);
    this.distinct?.addAll(groups, batch, vector.kinds);
  }

  private wordCount(group: number): number {
    return this.isText ? this.words.get(group) : 0;
  }

  /** The missing texts differ from all values, so they can be counted apart. */
  private wantDistinct(): Result {
    const values = (this.distinct ??= new DistinctCells(this.workspace, this.index));
    if (!this.mayBecomeText) return (group) => values.result(group);
    const words = (this.distinctWords ??= new DistinctCells(this.workspace, this.index));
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
    return withWriter(
      (group) => extremes.result(group),
      (group, at, mark) => extremes.write(group, at, mark),
    );
  }

  private wantPercentile(percent: number): Result {
    const percentiles = (this.percentiles ??= new Percentiles(this.workspace, this.counts));
    return withWriter(percentiles.want(percent), (group, at, mark) => percentiles.write(group, percent, at, mark));
  }

  private wantSums(compute: (sum: Decimal, count: number, group: number) => Decimal | undefined): Result {
    const sums = (this.sums ??= new GroupSums(this.workspace));
    return (group) => compute(sums.total(group), this.counts.get(group), group)?.toString() ?? "";
  }

  private wantMoments(compute: (moments: Moments) => Decimal | undefined): Result {
    const squares = (this.squares ??= new GroupSquares(this.workspace));
    return this.wantSums((sum, count, group) => compute({ count, sum, squares: squares.total(group) }));
  }
}
