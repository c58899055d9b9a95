// Sums that are exact in decimal. Whole units are added in a double while that is exact, and then carried to a Decimal.
import { TotalCurrencies } from "./currencies.js";
import { Decimal } from "./decimal.js";
import { POWERS_OF_TEN, type NumberColumn } from "./number-column.js";
import { meanOf } from "./statistics.js";

/** Two whole numbers below this add up exactly in a double. */
const SAFE_UNITS = 2 ** 52;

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
export class ExactSums {
  /** While no number has had decimals, every scale is 0 and need not be looked up. */
  private whole = true;

  constructor(
    private readonly units: NumberStore,
    private readonly scales: NumberStore,
    private readonly carried: DecimalStore,
    readonly currencies?: TotalCurrencies,
  ) {}

  /** Adds the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    if (column.currency !== undefined) this.currencies?.check(group, column);
    if (column.long || !this.addUnits(group, column.units, column.scale)) this.carry(group, column.exact);
  }

  addSquare(group: number, column: NumberColumn): void {
    if (!column.long && this.addUnits(group, column.units * column.units, 2 * column.scale)) return;
    const { exact } = column;
    this.carry(group, exact.times(exact));
  }

  total(group: number): Decimal {
    const held = new Decimal(BigInt(this.units.get(group)), this.scales.get(group));
    return this.carried.get(group)?.plus(held) ?? held;
  }

  clear(): void {
    this.units.dispose();
    this.scales.dispose();
    this.carried.clear();
    this.currencies?.clear();
  }

  carry(group: number, value: Decimal): void {
    this.carried.set(group, this.carried.get(group)?.plus(value) ?? value);
  }

  /** False if the number is too large for a double. */
  private addUnits(group: number, units: number, scale: number): boolean {
    if (scale !== (this.whole ? 0 : this.scales.get(group))) units *= this.align(group, scale);
    if (!(Math.abs(units) < SAFE_UNITS)) return false;
    if (Math.abs(this.units.increase(group, units)) >= SAFE_UNITS) this.carryUnits(group);
    return true;
  }

  /** Gives the group at least that scale, and returns the factor that brings units of that scale to the group's. */
  private align(group: number, scale: number): number {
    this.whole = false;
    const current = this.scales.get(group);
    if (current >= scale) return POWERS_OF_TEN[current - scale] ?? NaN;
    const raised = this.units.get(group) * (POWERS_OF_TEN[scale - current] ?? NaN);
    if (Math.abs(raised) < SAFE_UNITS) this.units.set(group, raised);
    else this.carryUnits(group);
    this.scales.set(group, scale);
    return 1;
  }

  private carryUnits(group: number): void {
    this.carried.set(group, this.total(group));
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
