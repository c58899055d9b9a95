// Sums that are exact in decimal. Whole units are added in a double while that is exact, and then carried to a Decimal.
import { TotalCurrencies } from "./currencies.js";
import { Decimal } from "./decimal.js";
import { POWERS_OF_TEN, type NumberColumn } from "./number-column.js";
import type { NumberVector } from "./number-vector.js";
import { meanOf } from "./statistics.js";

/** Two whole numbers below this add up exactly in a double. */
export const SAFE_UNITS = 2 ** 52;

/** A number for each group, which is 0 until it is set. */
interface NumberStore {
  get(group: number): number;
  set(group: number, value: number): void;
  /** Returns the new value. */
  increase(group: number, amount: number): number;
  dispose(): void;
}

interface DecimalStore {
  get(group: number): Decimal | undefined;
  set(group: number, value: Decimal): void;
  clear(): void;
}

/** An exact sum for each group, kept in the given stores. */
export class ExactSums<Store extends NumberStore = NumberStore> {
  hasCurrency = false;
  protected hasCarried = false;
  /** The scale of the first number, which all groups start with. It is -1 until then. */
  protected baseScale = -1;
  /** The same while no group has gone beyond it, so that no scale need be looked up. Otherwise -1. */
  protected sharedScale = -1;

  /** `extraScales` holds how far each group's scale is above the base. */
  constructor(
    protected readonly units: Store,
    protected readonly extraScales: Store,
    private readonly carried: DecimalStore,
    protected readonly currencies?: TotalCurrencies,
  ) {}

  /** Adds the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    if (column.currency !== undefined) {
      this.hasCurrency = true;
      this.currencies?.check(group, column);
    }
    if (column.long) this.carry(group, column.long);
    else this.addScaled(group, column.units, column.scale);
  }

  /** Adds `units` × 10^-`scale`. */
  addScaled(group: number, units: number, scale: number): void {
    const aligned = scale === this.sharedScale ? units : units * this.align(group, scale);
    if (!(Math.abs(aligned) < SAFE_UNITS)) this.carry(group, new Decimal(BigInt(units), scale));
    else if (Math.abs(this.units.increase(group, aligned)) >= SAFE_UNITS) this.carryUnits(group);
  }

  total(group: number): Decimal {
    const held = new Decimal(BigInt(this.units.get(group)), this.scaleOf(group));
    return this.carriedOf(group)?.plus(held) ?? held;
  }

  clear(): void {
    this.units.dispose();
    this.extraScales.dispose();
    this.carried.clear();
    this.currencies?.clear();
    this.hasCarried = this.hasCurrency = false;
    this.baseScale = this.sharedScale = -1;
  }

  carry(group: number, value: Decimal): void {
    this.hasCarried = true;
    this.carried.set(group, this.carried.get(group)?.plus(value) ?? value);
  }

  protected carriedOf(group: number): Decimal | undefined {
    return this.hasCarried ? this.carried.get(group) : undefined;
  }

  protected scaleOf(group: number): number {
    return this.sharedScale >= 0 ? this.sharedScale : Math.max(0, this.baseScale) + this.extraScales.get(group);
  }

  /** Gives the group at least that scale, and returns the factor that brings units of that scale to the group's. */
  private align(group: number, scale: number): number {
    if (this.baseScale < 0) this.baseScale = this.sharedScale = scale;
    const current = this.scaleOf(group);
    if (current >= scale) return POWERS_OF_TEN[current - scale] ?? NaN;
    const held = this.units.get(group);
    const raised = held && held * (POWERS_OF_TEN[scale - current] ?? NaN);
    if (Math.abs(raised) < SAFE_UNITS) this.units.set(group, raised);
    else this.carryUnits(group);
    this.sharedScale = -1;
    this.extraScales.set(group, scale - this.baseScale);
    return 1;
  }

  private carryUnits(group: number): void {
    this.carry(group, new Decimal(BigInt(this.units.get(group)), this.scaleOf(group)));
    this.units.set(group, 0);
  }
}

/** The store for a single group. A plain field is faster than a list. */
class SingleNumber implements NumberStore {
  private value = 0;

  get(): number {
    return this.value;
  }

  set(_: number, value: number): void {
    this.value = value;
  }

  increase(_: number, amount: number): number {
    return (this.value += amount);
  }

  dispose(): void {
    this.value = 0;
  }
}

/** A single exact sum, with the count of its numbers. */
export class ExactSum {
  count = 0;
  private readonly sums: ExactSums;

  /** A sum that the user gets needs `oneCurrency`, which makes a second one an error. */
  constructor({ oneCurrency = false } = {}) {
    const currencies = oneCurrency ? new TotalCurrencies(new Map()) : undefined;
    this.sums = new ExactSums(new SingleNumber(), new SingleNumber(), new Map(), currencies);
  }

  /** Adds the number that `column` has just read. */
  add(column: NumberColumn): void {
    this.count++;
    this.sums.add(0, column);
  }

  /** Adds the vector's plain numbers. */
  addVector({ length, units, scale, missing, odd }: Omit<NumberVector, "kinds" | "scales">): void {
    // The other cells are 0, and no number of a vector is large enough to make this sum inexact.
    let sum = 0;
    for (let at = 0; at < length; at++) {
      sum += units[at]!;
      if (Math.abs(sum) < SAFE_UNITS) continue;
      this.sums.addScaled(0, sum, scale);
      sum = 0;
    }
    if (sum !== 0) this.sums.addScaled(0, sum, scale);
    this.count += length - missing - odd;
  }

  /** Adds `units` × 10^-`scale`. */
  addScaled(units: number, scale: number): void {
    this.count++;
    this.sums.addScaled(0, units, scale);
  }

  /** `count` is how many numbers the value stands for. */
  addDecimal(value: Decimal, count = 1): void {
    this.count += count;
    this.sums.carry(0, value);
  }

  get total(): Decimal {
    return this.sums.total(0);
  }

  /** To 15 significant digits; undefined if nothing was added. */
  get mean(): Decimal | undefined {
    return meanOf(this.total, this.count);
  }

  /** Gives the sum so far as plain data, and starts again from zero. */
  take(): [total: string, count: number] {
    const part: [string, number] = [this.total.toString(), this.count];
    this.count = 0;
    this.sums.clear();
    return part;
  }
}
