import type { Workspace } from "../../core/table/index.js";
import { CellKind, Decimal, type NumberColumn, type NumberVector } from "../../core/values/index.js";
import type { GroupNumbers, GroupSpan } from "./group-arrays.js";
import { GroupSums, type SumsPart } from "./group-sums.js";

const BASE = 2 ** 18;
const DECIMAL_BASE = Decimal.of(BASE);
/** From here on, even the square of the upper part is too large for a double. */
const MAX_UNITS = 2 ** 44;
const MAX_RUN_SUM = 2 ** 52;

let parts = new Float64Array(0);

/** Lists all b², then all 2ab, then all a². False if a number is too large. */
function splitSquares(units: Float64Array, length: number, target: Float64Array): boolean {
  for (let at = 0; at < length; at++) {
    const size = Math.abs(units[at]!);
    if (size >= MAX_UNITS) return false;
    const upper = Math.floor(size / BASE);
    const lower = size - upper * BASE;
    target[at] = lower * lower;
    target[length + at] = 2 * upper * lower;
    target[2 * length + at] = upper * upper;
  }
  return true;
}

/**
 * The exact sum of squares of each group. Eight digits squared overflow a double, so a number is split into
 * a × BASE + b, and a², 2ab and b² are added up apart.
 */
export class GroupSquares {
  private readonly low: GroupSums;
  private readonly middle: GroupSums;
  private readonly high: GroupSums;

  constructor(workspace: Workspace) {
    this.low = new GroupSums(workspace);
    this.middle = new GroupSums(workspace);
    this.high = new GroupSums(workspace);
  }

  /** Takes the number that `column` has just read. */
  add(group: number, { long, units, scale }: NumberColumn): void {
    if (long) this.low.carry(group, long.times(long));
    else this.addScaled(group, units, scale);
  }

  addVector(groups: Int32Array, vector: NumberVector): void {
    if (groups[0] !== groups[vector.length - 1] && this.addInParts(groups, vector)) return;
    for (let at = 0; at < vector.length;) {
      const end = groups[at] === groups[at + 1] ? this.addRun(groups, vector, at) : at;
      if (end === at && vector.kinds[at] === CellKind.number)
        this.addScaled(groups[at]!, vector.units[at]!, vector.scale);
      at = Math.max(end, at + 1);
    }
  }

  total(group: number): Decimal {
    const upper = this.high.total(group).times(DECIMAL_BASE).plus(this.middle.total(group));
    return upper.times(DECIMAL_BASE).plus(this.low.total(group));
  }

  take(span: GroupSpan): SumsPart[] {
    return [this.low, this.middle, this.high].map((sums) => sums.take(span));
  }

  merge(parts: readonly SumsPart[], numbers: GroupNumbers): void {
    [this.low, this.middle, this.high].forEach((sums, at) => sums.merge(parts[at]!, numbers));
  }

  /** For rows of mixed groups. False, with nothing added, if a number is too large to split. */
  private addInParts(groups: Int32Array, { length, units, scale }: NumberVector): boolean {
    if (parts.length < 3 * length) parts = new Float64Array(6 * length);
    if (!splitSquares(units, length, parts)) return false;
    [this.low, this.middle, this.high].forEach((sums, at) =>
      sums.addVector(groups, { length, units: parts.subarray(at * length), scale: 2 * scale }),
    );
    return true;
  }

  /** Adds up the rows of one group from `at` on while doubles are exact, and returns where it stopped. */
  private addRun(groups: Int32Array, { length, units, scale }: NumberVector, at: number): number {
    const group = groups[at]!;
    let low = 0;
    let middle = 0;
    let high = 0;
    for (; at < length && groups[at] === group; at++) {
      // Cells that are no plain number are 0.
      const size = Math.abs(units[at]!);
      const upper = Math.floor(size / BASE);
      const lower = size - upper * BASE;
      if (low + middle + high + (upper + lower) * (upper + lower) >= MAX_RUN_SUM) break;
      low += lower * lower;
      middle += 2 * upper * lower;
      high += upper * upper;
    }
    if (low > 0) this.low.addScaled(group, low, 2 * scale);
    if (middle > 0) this.middle.addScaled(group, middle, 2 * scale);
    if (high > 0) this.high.addScaled(group, high, 2 * scale);
    return at;
  }

  private addScaled(group: number, units: number, scale: number): void {
    const size = Math.abs(units);
    if (size >= MAX_UNITS) return this.low.carry(group, new Decimal(BigInt(size) ** 2n, 2 * scale));
    const upper = Math.floor(size / BASE);
    const lower = size - upper * BASE;
    this.low.addScaled(group, lower * lower, 2 * scale);
    if (upper === 0) return;
    this.middle.addScaled(group, 2 * upper * lower, 2 * scale);
    this.high.addScaled(group, upper * upper, 2 * scale);
  }
}
