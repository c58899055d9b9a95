import { Decimal } from "./decimal.js";
import { POWERS_OF_TEN, type NumberColumn } from "./number-column.js";
import { meanOf } from "./statistics.js";

/** Two whole numbers below this add up exactly in a double. */
export const SAFE_UNITS = 2 ** 52;

/** A sum that is exact in decimal. It adds whole units in a double for as long as that is exact, then carries. */
export class ExactSum {
  count = 0;
  private units = 0;
  private scale = 0;
  private carried = Decimal.ZERO;

  /** Adds the number that `column` has just read. */
  add(column: NumberColumn): void {
    if (column.long) return this.addDecimal(column.long);
    if (column.scale > this.scale) {
      this.carry();
      this.scale = column.scale;
    }
    const units = column.units * POWERS_OF_TEN[this.scale - column.scale]!;
    if (Math.abs(units) >= SAFE_UNITS) return this.addDecimal(column.exact);
    this.count++;
    this.units += units;
    if (Math.abs(this.units) >= SAFE_UNITS) this.carry();
  }

  /** `count` is how many numbers the value stands for. */
  addDecimal(value: Decimal, count = 1): void {
    this.count += count;
    this.carried = this.carried.plus(value);
  }

  get total(): Decimal {
    return this.carried.plus(new Decimal(BigInt(this.units), this.scale));
  }

  /** To 15 significant digits; undefined if nothing was added. */
  get mean(): Decimal | undefined {
    return meanOf(this.total, this.count);
  }

  /** Gives the sum so far as plain data, and starts again from zero. */
  take(): [total: string, count: number] {
    const part: [string, number] = [this.total.toString(), this.count];
    this.count = this.units = 0;
    this.carried = Decimal.ZERO;
    return part;
  }

  private carry(): void {
    if (this.units === 0) return;
    this.carried = this.total;
    this.units = 0;
  }
}
