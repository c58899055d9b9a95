import { KeyBytes, NumberList, RowSorter } from "../../../core/spill/index.js";
import type { Batch, Parts, Row, Workspace } from "../../../core/table/index.js";
import { CellKind, hasFraction, nanosecondsOf } from "../../../core/values/index.js";
import type { Groups, GroupsPart } from "../index.js";
import { Candidates, type CandidatesPart } from "./candidates.js";
import type { ScoreColumn, ScoreVector } from "./score-column.js";
import { Thresholds } from "./thresholds.js";

/** Pruning has a fixed cost, which this many rows make up for. */
const SLACK = 1024;
/** Beyond this, a score has no room for its margin. */
const MAX_SCORE = 1e308;
/** The decimals of a second and their margin add less than this to a score. */
const MAX_DECIMALS = 1001;
/** A part is cheap to make and to merge once it has read this many rows for each that it keeps. */
const ENOUGH_ROWS = 500;
/** With less than this share of the budget left, pruning comes early. With half as much, a part ends. */
const LITTLE_ROOM = 1 / 16;

interface RankingSettings {
  readonly groups: Groups;
  readonly scores: ScoreColumn;
  /** Rows for each group. */
  readonly limit: number;
  readonly smallest: boolean;
}

/** Copies each row's threshold to `bars`. In a loop that does nothing else, the cache misses overlap. */
function gather(lowest: Float64Array, groups: Int32Array, bars: Float64Array): void {
  for (let at = 0; at < groups.length; at++) bars[at] = groups[at]! < lowest.length ? lowest[groups[at]!]! : -Infinity;
}

/** Lists the rows that are odd or not known to lose, and returns how many. */
function listHopeful(vector: ScoreVector, sign: number, bars: Float64Array, list: Int32Array): number {
  const { units, one, forms, kinds, length } = vector;
  const { odd } = CellKind;
  const divisor = sign * one;
  const leeway = forms ? MAX_DECIMALS : 0;
  let count = 0;
  for (let at = 0; at < length; at++) {
    if (units[at]! / divisor + leeway > bars[at]! || kinds[at] === odd) list[count++] = at;
  }
  return count;
}

/**
 * Keeps the best rows of each group. A batch first raises the groups' thresholds, and only its rows that still reach
 * them are copied. Those that fall below later are pruned now and then, and the rest are sorted once.
 */
export class BestRows implements Parts<[GroupsPart, CandidatesPart]> {
  private readonly thresholds: Thresholds;
  private readonly candidates: Candidates;
  private readonly sign: number;
  private survivors = 0;
  /** How many rows there were since the last `take`. */
  private rowCount = 0;
  private bars = new Float64Array(0);
  private hopeful = new Int32Array(0);
  /** The rows of a batch that beat their thresholds: each one's position, inverted if its score is rounded. */
  private entered = new Int32Array(0);
  private enteredScores = new Float64Array(0);
  private enteredCount = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly settings: RankingSettings,
  ) {
    this.thresholds = new Thresholds(workspace, settings.limit);
    this.candidates = new Candidates(workspace, this.thresholds);
    this.sign = settings.smallest ? -1 : 1;
  }

  add(batch: Batch): void {
    this.rowCount += batch.length;
    this.settings.groups.addAll(batch, (numbers, rows) => this.addNumbered(numbers, rows));
    this.pruneIfDue();
  }

  wantsMoreRows(): boolean {
    return this.rowCount < ENOUGH_ROWS * this.thresholds.size && this.workspace.freeShare > LITTLE_ROOM / 2;
  }

  take(): [GroupsPart, CandidatesPart] {
    const rows = this.candidates.take();
    this.thresholds.clear();
    this.survivors = this.rowCount = 0;
    return [this.settings.groups.take(), rows];
  }

  merge([keys, rows]: [GroupsPart, CandidatesPart], linesBefore: number): void {
    const { groups } = this.settings;
    const numbers = groups.merge(keys, linesBefore);
    this.thresholds.cover(groups.size);
    this.candidates.merge(rows, numbers, linesBefore);
    this.pruneIfDue();
  }

  /** Group by group, the best first, and ties in the order added. */
  *rows(): Generator<Row> {
    const { workspace, settings, sign } = this;
    const { scores, smallest, limit } = settings;
    const sorter = new RowSorter(workspace);
    const key = new KeyBytes(workspace);
    const sizes = new NumberList(workspace);
    this.candidates.drain((row, group, score, isRounded) => {
      key.clear().number(group);
      if (isRounded) scores.readAgain(row);
      sorter.add(row, isRounded ? scores.appendTo(key, !smallest) : scores.appendScore(key, sign * score, !smallest));
      sizes.increase(group, 1);
    });
    let group = 0;
    let place = 0;
    for (const row of sorter) {
      for (; place === sizes.get(group); place = 0) group++;
      if (place++ < limit) yield row;
    }
  }

  private addNumbered(numbers: Int32Array, batch: Batch): void {
    const { thresholds, settings } = this;
    thresholds.cover(settings.groups.size);
    if (this.hopeful.length < batch.length) {
      this.bars = new Float64Array(2 * batch.length);
      this.hopeful = new Int32Array(2 * batch.length);
      this.entered = new Int32Array(2 * batch.length);
      this.enteredScores = new Float64Array(2 * batch.length);
    }
    this.enteredCount = 0;
    const vector = settings.scores.vector(batch);
    if (vector) {
      gather(thresholds.lowest.head, numbers, this.bars);
      const count = listHopeful(vector, this.sign, this.bars, this.hopeful);
      this.touch(numbers, count);
      this.offerHopeful(vector, numbers, batch, count);
    } else {
      let at = 0;
      for (const row of batch) this.offerRow(at, numbers[at++]!, row);
    }
    this.copyEntered(numbers, batch);
  }

  private touch(numbers: Int32Array, count: number): void {
    for (let index = 0; index < count; index++) this.thresholds.touch(numbers[this.hopeful[index]!]!);
  }

  private offerHopeful(vector: ScoreVector, numbers: Int32Array, batch: Batch, count: number): void {
    const { units, one, forms, kinds } = vector;
    for (let index = 0; index < count; index++) {
      const at = this.hopeful[index]!;
      if (kinds[at] === CellKind.number) {
        const isRounded = forms !== undefined && hasFraction(forms[at]!);
        const decimals = isRounded ? (nanosecondsOf(forms[at]!) / 1e9) * 1000 : 0;
        this.offer(at, numbers[at]!, this.sign * (units[at]! / one + decimals), isRounded);
      } else if (kinds[at] === CellKind.odd) {
        this.offerRow(at, numbers[at]!, batch.at(at));
      }
    }
  }

  private offerRow(at: number, group: number, row: Row): void {
    const { scores } = this.settings;
    if (!scores.read(row)) return;
    this.offer(at, group, Math.max(-MAX_SCORE, Math.min(MAX_SCORE, this.sign * scores.score)), scores.isRounded);
  }

  private offer(at: number, group: number, score: number, isRounded: boolean): void {
    if (!this.thresholds.offer(group, score, isRounded)) return;
    this.entered[this.enteredCount] = isRounded ? ~at : at;
    this.enteredScores[this.enteredCount++] = score;
  }

  private copyEntered(numbers: Int32Array, batch: Batch): void {
    const { entered, enteredScores, thresholds, candidates } = this;
    for (let index = 0; index < this.enteredCount; index++) {
      const isRounded = entered[index]! < 0;
      const at = isRounded ? ~entered[index]! : entered[index]!;
      const group = numbers[at]!;
      const score = enteredScores[index]!;
      if (thresholds.admits(group, score, isRounded)) candidates.add(batch.at(at), group, score, isRounded);
    }
  }

  private pruneIfDue(): void {
    const growth = this.workspace.freeShare < LITTLE_ROOM ? 1.125 : 2;
    if (this.candidates.length < growth * Math.max(this.survivors, this.thresholds.size) + SLACK) return;
    this.candidates.prune();
    this.survivors = this.candidates.length;
  }
}
