// `--once`: pairs are taken in the order of their distance, then of LEFT's rows, then of RIGHT's.
import { KeyBytes, NumberList, RowSorter } from "../../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../../core/table/index.js";
import { PointIndex } from "./point-index.js";
import type { Points } from "./points.js";
import { ClosestFree } from "./searches.js";

function pair(left: Points, leftNumber: number, right: Points, rightNumber: number): void {
  left.partners.set(leftNumber, rightNumber);
  right.partners.set(rightNumber, leftNumber);
}

/**
 * Two rows that are each other's closest are a pair in that order too. Following closest rows always leads to two such
 * (the nearest-neighbour chain), which takes a few searches for each row, however many pairs match.
 */
export function pairMutuallyClosest(workspace: Workspace, left: Points, right: Points): void {
  const sides = [left, right];
  const indexes = sides.map((points) => new PointIndex(workspace, points));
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

/** For matches that can only be listed. They are sorted within `--memory`. */
export class ListedPairs {
  private readonly sorter: RowSorter;
  private readonly key: KeyBytes;
  private readonly maker: RowMaker;

  constructor(workspace: Workspace) {
    this.sorter = new RowSorter(workspace);
    this.key = new KeyBytes(workspace);
    this.maker = new RowMaker(workspace, 1);
  }

  /** Pairs are added in the order of their rows. The two numbers travel as the place of a row. */
  add(leftNumber: number, rightNumber: number, distance: number, byCondition: number): void {
    const row = this.maker.make([byCondition === 0 ? null : String(byCondition)], leftNumber, rightNumber);
    this.sorter.add(row, this.key.clear().number(distance));
  }

  /** `byCondition` gets that distance of each pair, under the number of its LEFT row. */
  pairClosest(left: Points, right: Points, byCondition: NumberList): void {
    for (const row of this.sorter) {
      const { line, origin } = row;
      if (left.partners.get(line) !== 0 || right.partners.get(origin) !== 0) continue;
      pair(left, line, right, origin);
      if (!row.isEmpty(0)) byCondition.set(line, Number(row.text(0)));
    }
    this.sorter.dispose();
  }
}
