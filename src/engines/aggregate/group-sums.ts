import { DecimalList, NumberList } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { Decimal, ExactSum, ExactSums, NOT_SHORT, TotalCurrencies } from "../../core/values/index.js";
import { SAFE_UNITS, writeQuotient, writeScaled, type NumberVector } from "../../core/values/index.js";
import { sparseValues, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";

type Amounts = Pick<NumberVector, "length" | "units" | "scale">;

export interface SumsPart {
  readonly units: Float64Array;
  /** One for all groups, or one for each. */
  readonly scales: number | Uint8Array;
  readonly carried: ReadonlyMap<number, string>;
  readonly currencies: ReadonlyMap<number, string>;
}

/**
 * Adds numbers from `at` on, and returns the position of the first that needs more room or a carry. The loop makes
 * no call, as even a rare one slows every row.
 */
function addUnits(sums: Float64Array, groups: GroupNumbers, units: Float64Array, at: number, end: number): number {
  for (const size = sums.length; at < end; at++) {
    const group = groups[at]!;
    if (group >= size) break;
    const sum = sums[group]! + units[at]!;
    if (Math.abs(sum) >= SAFE_UNITS) break;
    sums[group] = sum;
  }
  return at;
}

/** The same where groups differ in scale. It also stops at a group whose entry in `extraScales` is not `extra`. */
function addAligned(
  sums: Float64Array,
  extraScales: Float64Array,
  extra: number,
  groups: GroupNumbers,
  units: Float64Array,
  at: number,
  end: number,
): number {
  for (const size = Math.min(sums.length, extraScales.length); at < end; at++) {
    const group = groups[at]!;
    if (group >= size || extraScales[group] !== extra) break;
    const sum = sums[group]! + units[at]!;
    if (Math.abs(sum) >= SAFE_UNITS) break;
    sums[group] = sum;
  }
  return at;
}

/** There are few currencies, so each group keeps only the number of its own. */
class CurrencyList {
  private readonly names: string[] = [];
  private readonly numberOfName = new Map<string, number>();
  private readonly numbers: NumberList;

  constructor(workspace: Workspace) {
    this.numbers = new NumberList(workspace);
  }

  get(group: number): string | undefined {
    const number = this.numbers.get(group);
    return number === 0 ? undefined : this.names[number - 1];
  }

  set(group: number, currency: string): void {
    if (!this.numberOfName.has(currency)) this.numberOfName.set(currency, this.names.push(currency));
    this.numbers.set(group, this.numberOfName.get(currency)!);
  }

  clear(): void {
    this.numbers.dispose();
  }
}

/** An exact sum for each of any number of groups, within `--memory`. Each refuses a second currency. */
export class GroupSums extends ExactSums<NumberList> {
  constructor(workspace: Workspace) {
    const currencies = new TotalCurrencies(new CurrencyList(workspace));
    super(new NumberList(workspace), new NumberList(workspace), new DecimalList(workspace), currencies);
  }

  /** Adds the vector's plain numbers, each to the group of its row. */
  addVector(groups: GroupNumbers, { length, units, scale }: Amounts): void {
    for (let at = 0; at < length; at++) {
      const { head } = this.units;
      if (scale === this.sharedScale) at = addUnits(head, groups, units, at, length);
      else at = addAligned(head, this.extraScales.head, scale - this.baseScale, groups, units, at, length);
      // Cells that are no plain number are 0 too.
      if (at < length && units[at] !== 0) this.addScaled(groups[at]!, units[at]!, scale);
    }
  }

  /** Writes the sum into the heap, and returns its end. */
  writeTotal(group: number, at: number, mark: number): number {
    return this.carriedOf(group) ? NOT_SHORT : writeScaled(this.units.get(group), this.scaleOf(group), at, mark);
  }

  writeMean(group: number, count: number, at: number, mark: number): number {
    if (count === 0) return at;
    if (this.carriedOf(group)) return NOT_SHORT;
    return writeQuotient(this.units.get(group), this.scaleOf(group), count, at, mark);
  }

  /** The sum over all groups. */
  grandTotal(groupCount: number): Decimal {
    const all = new ExactSum();
    const isPlain = this.sharedScale >= 0 && !this.hasCarried;
    const units = this.units.head.subarray(0, isPlain ? groupCount : 0);
    all.addVector({ length: units.length, units, scale: this.sharedScale, missing: 0, odd: 0 });
    for (let group = units.length; group < groupCount; group++) {
      const carried = this.carriedOf(group);
      if (carried) all.addDecimal(carried);
      all.addScaled(this.units.get(group), this.scaleOf(group));
    }
    return all.total;
  }

  take(span: GroupSpan): SumsPart {
    const { from, size } = span;
    const isUniform = this.sharedScale === this.baseScale;
    const scales = isUniform ? this.scaleOf(0) : new Uint8Array(size).map((_, at) => this.scaleOf(from + at));
    const units = takeNumbers(this.units, span);
    const carried = sparseValues(span, this.hasCarried && ((group) => this.carriedOf(group)?.toString()));
    const currencies = sparseValues(span, this.hasCurrency && ((group) => this.currencies!.of(group)));
    if (span.isLast) this.clear();
    return { units, scales, carried, currencies };
  }

  merge({ units, scales, carried, currencies }: SumsPart, numbers: GroupNumbers): void {
    if (typeof scales === "number") this.addVector(numbers, { length: units.length, units, scale: scales });
    else for (let at = 0; at < units.length; at++) this.addScaled(numbers[at]!, units[at]!, scales[at]!);
    for (const [at, sum] of carried) this.carry(numbers[at]!, Decimal.of(sum));
    for (const [at, currency] of currencies) this.currencies!.merge(numbers[at]!, currency);
    this.hasCurrency ||= currencies.size > 0;
  }
}
