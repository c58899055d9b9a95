import { NumberList } from "../../../core/spill/index.js";
import type { Workspace } from "../../../core/table/index.js";

interface Places<Value> {
  get(place: number): Value | undefined;
  set(place: number, value: Value): void;
}

/** The latest values of each group, each in a ring of linked places that grows up to `length`. */
export class Rings<Value> {
  private readonly next: NumberList;
  private readonly newest: NumberList;
  private readonly sizes: NumberList;
  private placeCount = 0;

  constructor(
    workspace: Workspace,
    private readonly length: number,
    private readonly values: Places<Value>,
  ) {
    this.next = new NumberList(workspace);
    this.newest = new NumberList(workspace);
    this.sizes = new NumberList(workspace);
  }

  /** Returns the oldest value, if this one takes its place. */
  push(group: number, value: Value): Value | undefined {
    const place = this.length === 1 ? group : this.advance(group);
    const oldest = this.values.get(place);
    this.values.set(place, value);
    return oldest;
  }

  /** The place of the group's oldest value, or a new one while its ring is not full. */
  private advance(group: number): number {
    const { next } = this;
    const size = this.sizes.get(group);
    const newest = this.newest.get(group);
    const isFull = size === this.length;
    const place = isFull ? next.get(newest) : this.placeCount++;
    if (!isFull) {
      next.set(place, size === 0 ? place : next.get(newest));
      if (size > 0) next.set(newest, place);
      this.sizes.set(group, size + 1);
    }
    this.newest.set(group, place);
    return place;
  }
}
