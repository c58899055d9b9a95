import { NumberList } from "../../../core/spill/index.js";
import type { Row, Workspace } from "../../../core/table/index.js";
import type { Axis, Side } from "./axis.js";
import type { ScatteredLists } from "./scattered-lists.js";

/** A row as a near join sees it. */
export class Point {
  /** From 1 in its table. */
  number = 0;
  /** The number of its `--on` key, or -1 if the row can match nothing. */
  key = -1;
  /** One for each axis. */
  readonly values: Float64Array;

  constructor(
    readonly side: Side,
    private readonly axes: readonly Axis[],
  ) {
    this.values = new Float64Array(axes.length);
  }

  /** Every cell is read, so that a bad one is an error whether or not its row has a partner. */
  read(row: Row, number: number, key: number): this {
    const { axes, values } = this;
    this.number = number;
    this.key = key;
    for (let axis = 0; axis < axes.length; axis++) {
      if (Number.isNaN((values[axis] = axes[axis]!.read(this.side, row, number)))) this.key = -1;
    }
    return this;
  }
}

/** The points of one side, in the order of their rows. */
export class Points {
  length = 0;
  keyCount = 0;
  private marks: NumberList | undefined;
  private readonly list: NumberList;
  private readonly point: Point;

  constructor(
    workspace: Workspace,
    readonly side: Side,
    readonly axes: readonly Axis[],
    readonly scattered: ScatteredLists,
  ) {
    this.list = new NumberList(workspace);
    this.point = new Point(side, axes);
  }

  /** For each row that has a partner, a number other than 0. Use it after the last `add`. */
  get partners(): NumberList {
    return (this.marks ??= this.scattered.make(this.length + 1));
  }

  /** The result, like that of `get`, lasts until the next call of either, unless the caller gives the `point`. */
  add(row: Row, key: number, point = this.point): Point {
    point.read(row, this.length + 1, key);
    const { values } = point;
    const at = this.length++ * (values.length + 1);
    this.list.set(at, point.key);
    for (let axis = 0; axis < values.length; axis++) this.list.set(at + 1 + axis, values[axis]!);
    if (key >= this.keyCount) this.keyCount = key + 1;
    return point;
  }

  get(number: number): Point {
    const { point, list } = this;
    const { values } = point;
    const at = (number - 1) * (values.length + 1);
    point.number = number;
    point.key = list.get(at) | 0;
    for (let axis = 0; axis < values.length; axis++) values[axis] = list.get(at + 1 + axis);
    return point;
  }
}
