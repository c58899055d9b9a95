import type { Batch, Row, Workspace } from "../../../core/table/index.js";
import type { NearCondition } from "./condition.js";
import { PointIndex, STRETCH } from "./point-index.js";
import type { Point, Points } from "./points.js";
import { AllMatches, AnyMatch, LatestMatch, type RowSearch } from "./searches.js";

const SEARCHES = { all: AllMatches, any: AnyMatch, latest: LatestMatch };

/** A stretch ends early with this many matches, so that rows with very many do not add up. */
const MAX_MATCHES = 4096;

/** Finds the RIGHT rows that match LEFT's, for a stretch of rows at a time. */
export class Matcher {
  readonly index: PointIndex | undefined;
  /** The matches of the last stretch: row after row, and for each in RIGHT's order. */
  numbers = new Int32Array(MAX_MATCHES);
  /** The condition's distance for each of them. */
  distances = new Float64Array(MAX_MATCHES);
  /** Where each point's matches end. */
  readonly ends = new Int32Array(STRETCH);
  private readonly search: RowSearch;
  private readonly found: number[];
  private readonly candidates = new Map<number, number>();

  constructor(
    workspace: Workspace,
    private readonly right: Points,
    wanted: keyof typeof SEARCHES,
    private readonly condition: NearCondition | undefined,
  ) {
    const search = (this.search = new SEARCHES[wanted](right));
    this.found = search instanceof AllMatches ? search.numbers : [];
    this.index = condition ? undefined : new PointIndex(workspace, right);
  }

  /** Matches the points from `from` on, whose rows start at `offset` in the batch, and returns where it stopped. */
  match(points: readonly Point[], from: number, to: number, batch: Batch, offset: number): number {
    const { found, condition } = this;
    if (from === 0) this.index?.touch(points, to);
    let count = 0;
    for (; from < to && count < MAX_MATCHES; from++) {
      this.find(batch.at(offset + from), points[from]!);
      if (count + found.length > this.numbers.length) this.grow(2 * (count + found.length));
      for (let at = 0; at < found.length; at++, count++) {
        this.numbers[count] = found[at]!;
        if (condition) this.distances[count] = this.candidates.get(found[at]!)!;
      }
      this.ends[from] = count;
    }
    return from;
  }

  private find(row: Row, point: Point): void {
    const { found } = this;
    while (found.length > 0) found.pop();
    if (point.key < 0) return;
    const search = this.search.start(point);
    if (this.index) this.index.search(point, search);
    else this.visitCandidates(row, point.key);
    if (search.found !== 0) found.push(search.found);
    sortNumbers(found);
  }

  private visitCandidates(row: Row, key: number): void {
    this.candidates.clear();
    this.condition!.candidates(row, key, (number, distance) => {
      const candidate = this.right.get(number);
      if (candidate.key !== key) return;
      this.candidates.set(number, distance);
      this.search.visit(candidate);
    });
  }

  private grow(size: number): void {
    const { numbers, distances } = this;
    (this.numbers = new Int32Array(size)).set(numbers);
    (this.distances = new Float64Array(size)).set(distances);
  }
}

/** Most rows have few matches, for which an insertion sort is several times as fast as the built-in one. */
function sortNumbers(numbers: number[]): void {
  if (numbers.length > 16) return void numbers.sort((a, b) => a - b);
  for (let next = 1; next < numbers.length; next++) {
    const number = numbers[next]!;
    let at = next;
    for (; at > 0 && numbers[at - 1]! > number; at--) numbers[at] = numbers[at - 1]!;
    numbers[at] = number;
  }
}
