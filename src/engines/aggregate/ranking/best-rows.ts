import { KeyBytes, NumberList, RowSorter } from "../../../core/spill/index.js";
import type { Row, Workspace } from "../../../core/table/index.js";
import type { Groups } from "../index.js";
import type { ScoreColumn } from "./score-column.js";

/** Pruning has a fixed cost, which this many rows make up for. */
const SLACK = 1024;

interface RankingSettings {
  readonly groups: Groups;
  readonly scores: ScoreColumn;
  /** Rows for each group. */
  readonly limit: number;
  readonly smallest: boolean;
}

/**
 * Keeps the best rows of each group. Candidates are sorted and pruned whenever they have doubled. That gives each full
 * group a threshold, the score of its last row, and most later rows are rejected without being copied.
 */
export class BestRows {
  private candidates: RowSorter;
  private spare: RowSorter;
  private count = 0;
  private pruneAt = SLACK;
  private readonly key: KeyBytes;
  private readonly bars: NumberList;
  private readonly hasBar: NumberList;

  constructor(
    workspace: Workspace,
    private readonly settings: RankingSettings,
  ) {
    this.candidates = new RowSorter(workspace);
    this.spare = new RowSorter(workspace);
    this.key = new KeyBytes(workspace);
    this.bars = new NumberList(workspace);
    this.hasBar = new NumberList(workspace);
  }

  add(row: Row): void {
    const { groups, scores, smallest } = this.settings;
    const group = groups.add(row);
    if (!scores.read(row)) return;
    if (this.hasBar.get(group)) {
      const bar = this.bars.get(group);
      if (smallest ? scores.score > bar : scores.score < bar) return;
    }
    this.enter(this.candidates, group, row);
    if (this.count >= this.pruneAt) this.prune();
  }

  /** Group by group, the best first, and ties in the order added. */
  *rows(): Generator<Row> {
    for (const { row } of this.winners()) yield row;
  }

  private *winners(): Generator<{ row: Row; group: number; place: number }> {
    const { groups, limit } = this.settings;
    let previous = -1;
    let place = 0;
    for (const row of this.candidates) {
      const group = groups.add(row);
      place = group === previous ? place + 1 : 1;
      previous = group;
      if (place <= limit) yield { row, group, place };
    }
  }

  private enter(sorter: RowSorter, group: number, row: Row): void {
    const { scores, smallest } = this.settings;
    sorter.add(row, scores.appendTo(this.key.clear().number(group), !smallest));
    this.count++;
  }

  private prune(): void {
    const { candidates, spare } = this;
    const { scores, limit } = this.settings;
    this.count = 0;
    for (const { row, group, place } of this.winners()) {
      scores.read(row);
      this.enter(spare, group, row);
      if (place < limit) continue;
      this.bars.set(group, scores.score);
      this.hasBar.set(group, 1);
    }
    candidates.dispose();
    [this.candidates, this.spare] = [spare, candidates];
    this.pruneAt = 2 * this.count + SLACK;
  }
}
