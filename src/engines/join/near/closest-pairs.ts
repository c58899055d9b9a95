// `--once`: pairs are taken in the order of their distance, then of LEFT's rows, then of RIGHT's.
import { KeyBytes, NumberList, RowSorter } from "../../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../../core/table/index.js";
import { PointIndex } from "./point-index.js";
import type { Point, Points } from "./points.js";
import { ClosestFree } from "./searches.js";

export type Apart = (left: Point, right: Point, byCondition: number) => number;

function pair(left: Points, leftNumber: number, right: Points, rightNumber: number): void {
  left.partners.set(leftNumber, rightNumber);
  right.partners.set(rightNumber, leftNumber);
}

/**
 * Two rows that are each other's closest are a pair in that order too. Following closest rows always leads to two such
 * (the nearest-neighbour chain), which takes a few searches for each row, however many pairs match.
 */
export function pairMutuallyClosest(workspace: Workspace, left: Points, right: Points, rightIndex: PointIndex): void {
  const sides = [left, right];
  const indexes = [new PointIndex(workspace, left), rightIndex];
  const searches = sides.map((points) => new ClosestFree(points));
  // LEFT's rows stand at the even places.
  const chain = new NumberList(workspace);
  for (let first = 1; first <= left.length; first++) {
    if (left.partners.get(first) !== 0) continue;
    chain.set(0, first);
    for (let top = 0; top >= 0;) {
      const side = top % 2;
      const from = sides[side]!.get(chain.get(top));
      const search = searches[1 - side]!.start(from);
      indexes[1 - side]!.search(from, search);
      if (search.found === 0) {
        top--;
      } else if (top > 0 && search.found === chain.get(top - 1)) {
        pair(sides[side]!, from.number, sides[1 - side]!, search.found);
        top -= 2;
      } else {
        chain.set(++top, search.found);
      }
    }
  }
}

/** The matches as a list. Only those that compete for a row are sorted, within `--memory`. */
export class ListedPairs {
  length = 0;
  /** Three numbers a pair: its rows, and the distance by the condition. */
  private readonly pairs: NumberList;

  constructor(private readonly workspace: Workspace) {
    this.pairs = new NumberList(workspace);
  }

  /** Pairs are added in the order of their rows. */
  add(leftNumber: number, rightNumber: number, byCondition: number): void {
    const at = 3 * this.length++;
    this.pairs.set(at, leftNumber);
    this.pairs.set(at + 1, rightNumber);
    this.pairs.set(at + 2, byCondition);
  }

  /** `byCondition` gets that distance of each pair that is taken, under the number of its LEFT row. */
  pairClosest(left: Points, right: Points, apart: Apart, byCondition: NumberList): void {
    const { pairs, workspace } = this;
    const take = (at: number): void => {
      pair(left, pairs.get(at), right, pairs.get(at + 1));
      if (pairs.get(at + 2) !== 0) byCondition.set(pairs.get(at), pairs.get(at + 2));
    };
    const uses = right.scattered.make(right.length + 1);
    for (let at = 0; at < 3 * this.length; at += 3) uses.increase(pairs.get(at + 1), 1);
    const [sorter, key, maker] = [new RowSorter(workspace), new KeyBytes(workspace), new RowMaker(workspace, 1)];
    for (let at = 0, previous = 0; at < 3 * this.length; at += 3) {
      const leftNumber = pairs.get(at);
      const rightNumber = pairs.get(at + 1);
      if (leftNumber !== previous && leftNumber !== pairs.get(at + 3) && uses.get(rightNumber) === 1) {
        take(at);
      } else {
        // The pair's place travels as the line of an empty row.
        const distance = apart(left.get(leftNumber), right.get(rightNumber), pairs.get(at + 2));
        sorter.add(maker.make([], at), key.clear().number(distance));
      }
      previous = leftNumber;
    }
    for (const { line: at } of sorter) {
      if (left.partners.get(pairs.get(at)) === 0 && right.partners.get(pairs.get(at + 1)) === 0) take(at);
    }
    for (const used of [sorter, uses, pairs]) used.dispose();
  }
}
