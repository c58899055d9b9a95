import type { Row, Workspace } from "../../../core/table/index.js";
import type { NearCondition } from "./condition.js";
import { PointIndex } from "./point-index.js";
import type { Point, Points } from "./points.js";
import { AllMatches, AnyMatch, LatestMatch, type RowSearch } from "./searches.js";

const SEARCHES = { all: AllMatches, any: AnyMatch, latest: LatestMatch };

/** Finds the RIGHT rows that match a LEFT row. */
export class Matcher {
  /** The condition's distance for each of the last row's candidates. */
  readonly distances = new Map<number, number>();
  private readonly search: RowSearch;
  private readonly index: PointIndex | undefined;
  private readonly numbers: number[];

  constructor(
    workspace: Workspace,
    private readonly right: Points,
    wanted: keyof typeof SEARCHES,
    private readonly condition: NearCondition | undefined,
  ) {
    const search = (this.search = new SEARCHES[wanted](right));
    this.numbers = search instanceof AllMatches ? search.numbers : [];
    this.index = condition ? undefined : new PointIndex(workspace, right);
  }

  /** Their numbers, in order. The list lasts until the next call. */
  find(row: Row, point: Point): readonly number[] {
    const { numbers } = this;
    while (numbers.length > 0) numbers.pop();
    if (point.key < 0) return numbers;
    const search = this.search.start(point);
    if (this.index) this.index.search(point, search);
    else this.visitCandidates(row, point.key);
    if (search.found !== 0) numbers.push(search.found);
    sortNumbers(numbers);
    return numbers;
  }

  private visitCandidates(row: Row, key: number): void {
    this.distances.clear();
    this.condition!.candidates(row, key, (number, distance) => {
      const candidate = this.right.get(number);
      if (candidate.key !== key) return;
      this.distances.set(number, distance);
      this.search.visit(candidate);
    });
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
