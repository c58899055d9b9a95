import { KeyBytes, NumberList, RowSorter, RowStore } from "../../../core/spill/index.js";
import type { Batch, Row, Workspace } from "../../../core/table/index.js";
import { CellKind, POWERS_OF_TEN } from "../../../core/values/index.js";
import type { Groups } from "../index.js";
import type { ScoreColumn } from "./score-column.js";
import { Thresholds } from "./thresholds.js";

/** Pruning has a fixed cost, which this many rows make up for. */
const SLACK = 1024;
/** Beyond this, a score has no room for its margin. */
const MAX_SCORE = 1e308;

interface RankingSettings {
  readonly groups: Groups;
  readonly scores: ScoreColumn;
  /** Rows for each group. */
  readonly limit: number;
  readonly smallest: boolean;
}

/**
 * Keeps the best rows of each group. Only a row that beats its group's threshold is copied, and those that have since
 * fallen below it are pruned whenever the candidates have doubled. The rest are sorted once, by their exact values.
 */
export class BestRows {
  private candidates: RowStore;
  private spare: RowStore;
  /** For each candidate, its group and the highest that its score can be. */
  private readonly claims: NumberList;
  private pruneAt = SLACK;
  private readonly thresholds: Thresholds;
  private readonly sign: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly settings: RankingSettings,
  ) {
    this.candidates = new RowStore(workspace);
    this.spare = new RowStore(workspace);
    this.claims = new NumberList(workspace, "in order");
    this.thresholds = new Thresholds(workspace, settings.limit);
    this.sign = settings.smallest ? -1 : 1;
  }

  add(batch: Batch): void {
    this.settings.groups.addAll(batch, (numbers, rows) => this.addNumbered(numbers, rows));
    if (this.candidates.length >= this.pruneAt) this.prune();
  }

  /** Group by group, the best first, and ties in the order added. */
  *rows(): Generator<Row> {
    const { workspace, settings } = this;
    const { scores, smallest, limit } = settings;
    const sorter = new RowSorter(workspace);
    const key = new KeyBytes(workspace);
    const sizes = new NumberList(workspace);
    this.drain((row, group) => {
      scores.read(row);
      sorter.add(row, scores.appendTo(key.clear().number(group), !smallest));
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
    const vector = settings.scores.vector(batch);
    if (!vector) {
      let at = 0;
      for (const row of batch) this.addRow(numbers[at++]!, row);
      return;
    }
    const { units, kinds, length } = vector;
    const divisor = this.sign * POWERS_OF_TEN[vector.scale]!;
    for (let at = 0; at < length; at++) {
      const group = numbers[at]!;
      if (kinds[at] === CellKind.number) {
        const score = units[at]! / divisor;
        if (score > thresholds.of(group)) this.enter(group, batch.at(at), score, 0);
      } else if (kinds[at] === CellKind.odd) {
        this.addRow(group, batch.at(at));
      }
    }
  }

  private addRow(group: number, row: Row): void {
    const { scores } = this.settings;
    if (!scores.read(row)) return;
    const score = Math.max(-MAX_SCORE, Math.min(MAX_SCORE, this.sign * scores.score));
    const margin = scores.isRounded ? Math.abs(score) * Number.EPSILON + Number.MIN_VALUE : 0;
    if (score + margin > this.thresholds.of(group)) this.enter(group, row, score, margin);
  }

  /** A rounded score counts for less towards the threshold and for more against it, so no near tie is lost. */
  private enter(group: number, row: Row, score: number, margin: number): void {
    this.thresholds.add(group, score - margin);
    this.keep(this.candidates, row, group, score + margin);
  }

  private keep(store: RowStore, row: Row, group: number, score: number): void {
    this.claims.set(2 * store.length, group);
    this.claims.set(2 * store.length + 1, score);
    store.add(row);
  }

  /** Gives `use` the candidates that may still win, and forgets them all. */
  private drain(use: (row: Row, group: number, score: number) => void): void {
    const { candidates, claims, thresholds } = this;
    let at = 0;
    for (const row of candidates) {
      const group = claims.get(at++);
      const score = claims.get(at++);
      if (score >= thresholds.of(group)) use(row, group, score);
    }
    candidates.dispose();
  }

  private prune(): void {
    const { candidates, spare } = this;
    this.drain((row, group, score) => this.keep(spare, row, group, score));
    [this.candidates, this.spare] = [spare, candidates];
    this.pruneAt = 2 * spare.length + SLACK;
  }
}
