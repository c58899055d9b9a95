// Finds the points near a given one. Each key's points are dealt into buckets along one axis, which usually leaves a
// handful in each. A crowded bucket becomes a k-d tree, so skewed values and fields with few values stay quick too.
import { NumberList } from "../../../core/spill/index.js";
import type { Workspace } from "../../../core/table/index.js";
import { KdTrees, type Search } from "./kd-trees.js";
import type { Point, Points } from "./points.js";

/** Scattered reads are made for this many points at once, so that their cache misses overlap. */
export const STRETCH = 64;
const POINTS_PER_BUCKET = 2;
/** What is kept for each key: its first bucket, how many it has, the lowest value, and the buckets per unit. */
const [FIRST, COUNT, LOWEST, DENSITY, KEY_SIZE] = [0, 1, 2, 3, 4];

/** The axis that spreads a sample most widely. That of `--as-of` is last, and is taken only if alone. */
function bucketAxis(points: Points): number {
  const reaches = points.axes.map(({ reach }) => reach).filter((reach) => reach < Infinity);
  if (reaches.length < 2) return 0;
  const step = Math.ceil(points.length / 1000);
  const cellCounts = reaches.map((reach, axis) => {
    const cells = new Set<number>();
    for (let number = 1; number <= points.length; number += step) {
      const value = points.get(number).values[axis]!;
      cells.add(reach > 0 ? Math.floor(value / reach) : value);
    }
    return cells.size;
  });
  return cellCounts.indexOf(Math.max(...cellCounts));
}

export class PointIndex {
  private readonly axis: number;
  private readonly keys: NumberList;
  /** Where each bucket's points start in `trees`. */
  private readonly starts: NumberList;
  private readonly trees: KdTrees;
  private readonly scratch = new Float64Array(2 * STRETCH);

  constructor(
    private readonly workspace: Workspace,
    private readonly points: Points,
  ) {
    this.axis = bucketAxis(points);
    this.keys = new NumberList(workspace);
    this.trees = new KdTrees(workspace, points);
    this.measureKeys();
    const bucketCount = this.planBuckets();
    this.starts = points.scattered.make(bucketCount + 1);
    this.deal(bucketCount);
    for (let bucket = 0; bucket < bucketCount; bucket++) {
      this.trees.build(this.starts.get(bucket) | 0, this.starts.get(bucket + 1) | 0);
    }
  }

  /** Fetches into the cache what the searches from a stretch of points will read. */
  touch(points: readonly Point[], count: number): void {
    const { scratch, starts, trees, axis } = this;
    for (let at = 0; at < count; at++) {
      const { key, values } = points[at]!;
      scratch[at] = key < 0 ? 0 : this.bucketOf(key, values[axis]!);
    }
    for (let at = 0; at < count; at++) scratch[at] = starts.get(scratch[at]! | 0);
    for (let at = 0; at < count; at++) {
      const start = scratch[at]! | 0;
      scratch[at] = trees.valueAt(Math.max(0, start - 2), 0) + trees.valueAt(start, 0) + trees.valueAt(start + 2, 0);
    }
  }

  /** Shows `search` the points that may match `from`, which is of the other side. */
  search(from: Point, search: Search): void {
    const { axis, starts, trees } = this;
    const { key } = from;
    if (key < 0 || this.keys.get(KEY_SIZE * key + COUNT) === 0) return;
    trees.aim(from, search);
    const first = this.bucketOf(key, trees.low[axis]!);
    let bucket = this.bucketOf(key, trees.high[axis]!);
    if (trees.low[axis]! > -Infinity) {
      for (; bucket >= first; bucket--) trees.search(starts.get(bucket) | 0, starts.get(bucket + 1) | 0);
      return;
    }
    // With only --as-of, the first bucket on the way down that has a match has the latest.
    for (const lowest = starts.get(first); ;) {
      const start = starts.get(bucket) | 0;
      trees.search(start, starts.get(bucket + 1) | 0);
      if (search.found !== 0 || start === lowest) return;
      bucket = this.bucketOf(key, trees.valueAt(start - 1, axis));
    }
  }

  private bucketOf(key: number, value: number): number {
    const { keys } = this;
    const at = KEY_SIZE * key;
    const last = keys.get(at + COUNT) - 1;
    const offset = last === 0 ? 0 : Math.floor((value - keys.get(at + LOWEST)) * keys.get(at + DENSITY));
    return (keys.get(at + FIRST) + (offset > last ? last : offset > 0 ? offset : 0)) | 0;
  }

  /** Leaves the number of points in `COUNT`, and the highest value in `DENSITY`. */
  private measureKeys(): void {
    const { points, keys, axis } = this;
    for (let number = 1; number <= points.length; number++) {
      const { key, values } = points.get(number);
      if (key < 0) continue;
      const at = KEY_SIZE * key;
      const value = values[axis]!;
      const isFirst = keys.increase(at + COUNT, 1) === 1;
      if (isFirst || value < keys.get(at + LOWEST)) keys.set(at + LOWEST, value);
      if (isFirst || value > keys.get(at + DENSITY)) keys.set(at + DENSITY, value);
    }
  }

  /** No bucket is narrower than the tolerance, so a search looks at three or so. */
  private planBuckets(): number {
    const { points, keys } = this;
    const { reach } = points.axes[this.axis]!;
    let total = 0;
    for (let at = 0; at < KEY_SIZE * points.keyCount; at += KEY_SIZE) {
      const size = keys.get(at + COUNT);
      if (size === 0) continue;
      const range = keys.get(at + DENSITY) - keys.get(at + LOWEST);
      const most = range < 1e-290 ? 1 : reach < Infinity ? range / reach : Infinity;
      const count = Math.max(1, Math.floor(Math.min(size / POINTS_PER_BUCKET, most)));
      keys.set(at + FIRST, total);
      keys.set(at + COUNT, count);
      keys.set(at + DENSITY, count / range);
      total += count;
    }
    return total;
  }

  /** A counting sort. `starts` first holds the buckets' sizes, then their ends, and is counted down from there. */
  private deal(bucketCount: number): void {
    const { points, starts, scratch, trees } = this;
    const buckets = new NumberList(this.workspace, "in order").reserve(points.length + 1);
    for (let number = 1; number <= points.length; number++) {
      const { key, values } = points.get(number);
      // Rows that match nothing go to one more bucket, which no search reads.
      buckets.set(number, key < 0 ? bucketCount : this.bucketOf(key, values[this.axis]!));
    }
    for (let number = 1; number <= points.length; number++) starts.increase(buckets.get(number) | 0, 1);
    for (let bucket = 0, end = 0; bucket <= bucketCount; bucket++) starts.set(bucket, (end += starts.get(bucket)));
    for (let first = 1; first <= points.length; first += STRETCH) {
      const count = Math.min(STRETCH, points.length + 1 - first);
      for (let at = 0; at < count; at++) scratch[at] = buckets.get(first + at);
      for (let at = 0; at < count; at++) scratch[at] = starts.increase(scratch[at]! | 0, -1);
      for (let at = 0; at < count; at++) scratch[STRETCH + at] = trees.valueAt(scratch[at]! | 0, 0);
      for (let at = 0; at < count; at++) trees.place(scratch[at]! | 0, points.get(first + at));
    }
    buckets.dispose();
  }
}
