// K-d trees over stretches of one list of points. A node is a stretch, and its children are the two halves.
import { NumberList } from "../../../core/spill/index.js";
import type { Workspace } from "../../../core/table/index.js";
import { Point, type Points } from "./points.js";

/** Halves have at least 8 points, so a node's middle divided by 8 numbers it. */
const LEAF = 16;
const NODE_SPACING = 8;

/** What is looked for among the points near one of the other side. */
export interface Search {
  /** The number of the row that was found so far, or 0. */
  readonly found: number;
  /** Whether `wants` needs to know which rows have no partner yet. */
  readonly watchesPartners: boolean;
  /** A cost that no point in a node beats. `nearest` has the value on each axis that is nearest in the node. */
  bound(nearest: Float64Array): number;
  /** Whether to enter a node. `firstFree` is at most the first of its rows with no partner, and infinite with none. */
  wants(bound: number, firstFree: number, last: number): boolean;
  /** Gets a point that may match. */
  visit(point: Point): void;
}

/** A node has the first row with no partner, the last row, and then the lowest and highest value on each axis. */
const [FIRST_FREE, LAST, BOX] = [0, 1, 2];

export class KdTrees {
  /** The box that is searched. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly dimensions: number;
  /** Each point's values, and then its number. */
  private readonly list: NumberList;
  private readonly nodes: NumberList;
  private readonly point: Point;
  private readonly nearest: Float64Array;
  private from!: Point;
  private goal!: Search;

  constructor(
    workspace: Workspace,
    private readonly points: Points,
  ) {
    const dimensions = (this.dimensions = points.axes.length);
    this.low = new Float64Array(dimensions);
    this.high = new Float64Array(dimensions);
    this.nearest = new Float64Array(dimensions);
    this.list = points.scattered.make((points.length + 3) * (dimensions + 1));
    this.nodes = new NumberList(workspace);
    this.point = new Point(points.side, points.axes);
  }

  place(position: number, { values, number }: Point): void {
    const { dimensions, list } = this;
    const at = position * (dimensions + 1);
    for (let axis = 0; axis < dimensions; axis++) list.set(at + axis, values[axis]!);
    list.set(at + dimensions, number);
  }

  /** The row's number counts as one more axis. */
  valueAt(position: number, axis: number): number {
    return this.list.get(position * (this.dimensions + 1) + axis);
  }

  /** Makes a tree of a stretch. Equal points are split by their numbers, so that the first and last are found quickly. */
  build(start: number, end: number): void {
    if (end - start <= LEAF) return;
    const { dimensions, nodes } = this;
    const node = this.nodeOf(start, end);
    let [widest, widestSpan] = [dimensions, 0];
    for (let axis = 0; axis <= dimensions; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let position = start; position < end; position++) {
        const value = this.valueAt(position, axis);
        if (value < low) low = value;
        if (value > high) high = value;
      }
      const at = node + (axis < dimensions ? BOX + 2 * axis : FIRST_FREE);
      nodes.set(at, low);
      nodes.set(at + 1, high);
      if (axis === dimensions || low === high) continue;
      const { reach } = this.points.axes[axis]!;
      // The axis of --as-of has no tolerance, and is split once the others are narrower than theirs.
      const span = reach < Infinity ? (high - low) / reach : 1;
      if (span > widestSpan) [widest, widestSpan] = [axis, span];
    }
    const middle = middleOf(start, end);
    this.select(start, end - 1, middle, widest);
    this.build(start, middle);
    this.build(middle, end);
  }

  /** Sets what the next calls of `search` look for. */
  aim(from: Point, goal: Search): void {
    this.from = from;
    this.goal = goal;
    for (let index = 0; index < this.dimensions; index++) {
      const axis = this.points.axes[index]!;
      const value = from.values[index]!;
      const radius = axis.radius(value);
      this.low[index] = value - radius;
      this.high[index] = radius < Infinity ? value + radius : value;
    }
  }

  search(start: number, end: number): void {
    if (end - start <= LEAF) this.scan(start, end);
    else this.descend(start, end, this.boundOf(start, end));
  }

  /** Returns the stretch's `FIRST_FREE`, which is brought up to date on the way back. */
  private descend(start: number, end: number, bound: number): number {
    const { goal, nodes } = this;
    if (end - start <= LEAF) {
      this.scan(start, end);
      return goal.watchesPartners ? this.firstFreeIn(start, end) : 0;
    }
    const node = this.nodeOf(start, end);
    let firstFree = nodes.get(node + FIRST_FREE);
    if (bound === Infinity || !goal.wants(bound, firstFree, nodes.get(node + LAST))) return firstFree;
    const middle = middleOf(start, end);
    const lower = this.boundOf(start, middle);
    const upper = this.boundOf(middle, end);
    if (lower < upper || (lower === upper && goal.watchesPartners)) {
      firstFree = Math.min(this.descend(start, middle, lower), this.descend(middle, end, upper));
    } else {
      firstFree = Math.min(this.descend(middle, end, upper), this.descend(start, middle, lower));
    }
    if (goal.watchesPartners) nodes.set(node + FIRST_FREE, firstFree);
    return firstFree;
  }

  /** Infinite for a node outside the box. A leaf has no box of its own, and is always read. */
  private boundOf(start: number, end: number): number {
    if (end - start <= LEAF) return -Infinity;
    const { nodes, nearest } = this;
    for (let axis = 0, at = this.nodeOf(start, end) + BOX; axis < this.dimensions; axis++, at += 2) {
      const low = nodes.get(at);
      const high = nodes.get(at + 1);
      if (low > this.high[axis]! || high < this.low[axis]!) return Infinity;
      nearest[axis] = Math.max(low, Math.min(high, this.from.values[axis]!));
    }
    return this.goal.bound(nearest);
  }

  private scan(start: number, end: number): void {
    const { dimensions, list, low, high, point } = this;
    const { values } = point;
    for (let at = start * (dimensions + 1); at < end * (dimensions + 1); at += dimensions + 1) {
      let axis = 0;
      for (; axis < dimensions; axis++) {
        const value = (values[axis] = list.get(at + axis));
        if (value < low[axis]! || value > high[axis]!) break;
      }
      if (axis < dimensions) continue;
      point.number = list.get(at + dimensions) | 0;
      this.goal.visit(point);
    }
  }

  private firstFreeIn(start: number, end: number): number {
    let first = Infinity;
    for (let position = start; position < end; position++) {
      const number = this.valueAt(position, this.dimensions);
      if (number < first && this.points.partners.get(number) === 0) first = number;
    }
    return first;
  }

  private nodeOf(start: number, end: number): number {
    return Math.floor(middleOf(start, end) / NODE_SPACING) * (BOX + 2 * this.dimensions);
  }

  /** Quickselect by value and then number. The random pivot changes only the time that it takes. */
  private select(first: number, last: number, wanted: number, axis: number): void {
    const { dimensions } = this;
    while (first < last) {
      const pivot = first + Math.floor(Math.random() * (last - first + 1));
      const value = this.valueAt(pivot, axis);
      const number = this.valueAt(pivot, dimensions);
      let up = first;
      let down = last;
      while (up <= down) {
        while ((this.valueAt(up, axis) - value || this.valueAt(up, dimensions) - number) < 0) up++;
        while ((this.valueAt(down, axis) - value || this.valueAt(down, dimensions) - number) > 0) down--;
        if (up <= down) this.swap(up++, down--);
      }
      if (wanted <= down) last = down;
      else if (wanted >= up) first = up;
      else return;
    }
  }

  private swap(first: number, second: number): void {
    const { list } = this;
    const size = this.dimensions + 1;
    for (let offset = 0; offset < size; offset++) {
      const value = list.get(first * size + offset);
      list.set(first * size + offset, list.get(second * size + offset));
      list.set(second * size + offset, value);
    }
  }
}

function middleOf(start: number, end: number): number {
  return Math.floor((start + end) / 2);
}
