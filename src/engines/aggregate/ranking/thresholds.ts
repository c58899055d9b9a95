import { NumberList } from "../../../core/spill/index.js";
import type { Workspace } from "../../../core/table/index.js";

/** Up to this limit, every heap has its full size from the start. */
const SMALL_LIMIT = 12;

/** A rounded score counts for this much less towards a threshold and more against it, so no near tie is lost. */
function marginOf(score: number, isRounded: boolean): number {
  return isRounded ? Math.abs(score) * Number.EPSILON + Number.MIN_VALUE : 0;
}

/**
 * For each group, the lowest of its `limit` highest scores so far, which is the root of a min-heap of those scores.
 * A place that has no score yet holds minus infinity.
 */
export class Thresholds {
  /** How many scores the heaps hold. */
  size = 0;
  /** The roots lie apart from the other nodes, as most rows need nothing else. */
  readonly lowest: NumberList;
  private readonly nodes: NumberList;
  /** With a large limit, where each group's nodes start and how many there are. */
  private readonly places: NumberList;
  /** How many nodes each group starts with. */
  private readonly stride: number;
  /** Only keeps the reads of `touch` from being dropped. */
  private readonly touched = new Float64Array(2);
  private groupCount = 0;
  private used = 0;

  constructor(
    workspace: Workspace,
    private readonly limit: number,
  ) {
    this.lowest = new NumberList(workspace);
    this.nodes = new NumberList(workspace);
    this.places = new NumberList(workspace);
    this.stride = limit > 0 && limit <= SMALL_LIMIT ? limit - 1 : 0;
  }

  /** Makes room for that many groups. */
  cover(groupCount: number): void {
    while (this.groupCount < groupCount) this.lowest.set(this.groupCount++, this.limit > 0 ? -Infinity : Infinity);
    this.addNodes(this.groupCount * this.stride - this.used);
  }

  /** Fetches a group's threshold, and its heap if that is small, into the processor's cache. */
  touch(group: number): void {
    const roots = this.lowest.head;
    const nodes = this.nodes.head;
    if (group < roots.length) this.touched[0] = roots[group]!;
    if (group * this.stride < nodes.length) this.touched[1] = nodes[group * this.stride]!;
  }

  /** Takes a new score, and says whether it may beat the earlier ones. */
  offer(group: number, score: number, isRounded: boolean): boolean {
    const root = this.lowest.get(group);
    const margin = marginOf(score, isRounded);
    if (root === -Infinity) this.size++;
    if (score - margin > root) this.add(group, score - margin);
    return score + margin > root;
  }

  /** Whether a score that was taken may still be among the highest. */
  admits(group: number, score: number, isRounded: boolean): boolean {
    return score + marginOf(score, isRounded) >= this.lowest.get(group);
  }

  clear(): void {
    for (const list of [this.lowest, this.nodes, this.places]) list.dispose();
    this.size = this.groupCount = this.used = 0;
  }

  private add(group: number, score: number): void {
    const { limit, places, stride } = this;
    if (limit <= SMALL_LIMIT) return this.replaceRoot(group, group * stride, stride, score);
    const start = places.get(2 * group);
    const count = places.get(2 * group + 1);
    this.replaceRoot(group, start, count, score);
    if (count + 1 < limit && this.lowest.get(group) > -Infinity) this.grow(group, start, count);
  }

  private addNodes(count: number): void {
    for (; count > 0; count--) this.nodes.set(this.used++, -Infinity);
  }

  /** A large heap moves whenever it is full, so a high limit costs small groups nothing. */
  private grow(group: number, oldStart: number, oldCount: number): void {
    const [start, count, root] = [this.used, Math.min(this.limit - 1, 2 * oldCount + 2), this.lowest.get(group)];
    this.addNodes(count);
    this.places.set(2 * group, start);
    this.places.set(2 * group + 1, count);
    this.replaceRoot(group, start, count, root);
    for (let at = 0; at < oldCount; at++) this.replaceRoot(group, start, count, this.nodes.get(oldStart + at));
  }

  /** The root counts as node -1, so the children of a node are at twice its position plus 2 and plus 3. */
  private replaceRoot(group: number, start: number, count: number, score: number): void {
    const { nodes } = this;
    let root = score;
    let at = -1;
    for (let child = 0; child < count; at = child, child = 2 * at + 2) {
      if (child + 1 < count && nodes.get(start + child + 1) < nodes.get(start + child)) child++;
      const least = nodes.get(start + child);
      if (least >= score) break;
      if (at < 0) root = least;
      else nodes.set(start + at, least);
    }
    if (at >= 0) nodes.set(start + at, score);
    this.lowest.set(group, root);
  }
}
