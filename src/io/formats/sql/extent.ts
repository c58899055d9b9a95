// Measures a column's values, so that a dialect can choose a type that holds them all.
import type { ColumnType } from "../../../core/table/index.js";
import { Decimal } from "../../../core/values/index.js";

type Kind = "number" | "boolean" | "date" | "time" | "timestamp";

/** Databases have no type for a month. */
const KINDS: Partial<Record<ColumnType, Kind>> = {
  integer: "number",
  number: "number",
  percent: "number",
  boolean: "boolean",
  date: "date",
  time: "time",
  datetime: "timestamp",
};

const NUMBER = /^-?(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,3}))?$/i;
/** Not every database has the year 0, a leap second, the hour 24 or an offset of 16 hours. */
const DAY = /^(?!0000)\d{4}-\d\d-\d\d(?:$|T(?=.))/;
const CLOCK = /^(?:[01]\d|2[0-3]):\d\d:[0-5]\d(?:\.(\d+))?(Z|[+-](?:0\d|1[0-5])(?::?[0-5]\d)?)?$/;
/** A double gives back any number of so many digits. */
const DOUBLE_DIGITS = 15;
const DOUBLE_EXPONENT = 300;

export class Extent {
  /** The most digits before the point. */
  whole = 1;
  /** The most decimals, of a number or of the seconds. */
  scale = 0;
  fitsBigint = true;
  fitsDouble = true;
  hasOffset = false;
  hasLocal = false;
  /** Whether every value is one that databases know for its kind. */
  isRegular = true;

  private constructor(readonly kind: Kind) {}

  /** Undefined for a column that is text in any database. */
  static of(type: ColumnType): Extent | undefined {
    const kind = KINDS[type];
    return kind && new Extent(kind);
  }

  /** Takes a plain number, an ISO date or time, `true` or `false`. */
  add(value: string): void {
    if (this.kind === "number") this.isRegular &&= this.addNumber(value);
    else if (this.kind === "boolean") this.isRegular &&= value === "true" || value === "false";
    else this.isRegular &&= this.addMoment(value);
  }

  private addNumber(value: string): boolean {
    const parts = NUMBER.exec(value);
    if (!parts) return false;
    const [, whole = "", decimals = "", exponent] = parts;
    if (exponent !== undefined) return this.addNumber(Decimal.of(value).toFixed());
    this.whole = Math.max(this.whole, whole.length);
    this.scale = Math.max(this.scale, decimals.length);
    this.fitsBigint &&= decimals === "" && (whole.length < 19 || BigInt.asIntN(64, BigInt(value)) === BigInt(value));
    if (this.fitsDouble && whole.length + decimals.length > DOUBLE_DIGITS) {
      const isInRange = Math.max(whole.length, decimals.length) <= DOUBLE_EXPONENT;
      this.fitsDouble = isInRange && (whole + decimals).replace(/^0+|0+$/g, "").length <= DOUBLE_DIGITS;
    }
    return true;
  }

  private addMoment(value: string): boolean {
    if (this.kind !== "time" && !DAY.test(value)) return false;
    const clock = CLOCK.exec(this.kind === "time" ? value : value.slice(11) || "00:00:00");
    if (!clock) return false;
    const [, fraction = "", offset] = clock;
    while (/[1-9]/.test(fraction.slice(this.scale))) this.scale++;
    if (offset) this.hasOffset = true;
    else this.hasLocal = true;
    return this.kind !== "date" || value.length === 10;
  }
}
