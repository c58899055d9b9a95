const PLAIN = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

const MAX_KEPT_POWER = 64;
const powers: bigint[] = [];

export function tenTo(power: number): bigint {
  return power > MAX_KEPT_POWER ? 10n ** BigInt(power) : (powers[power] ??= 10n ** BigInt(power));
}

function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Divides, rounding halves away from zero. */
function divideRounded(dividend: bigint, divisor: bigint): bigint {
  const quotient = (2n * abs(dividend) + abs(divisor)) / (2n * abs(divisor));
  return dividend < 0n !== divisor < 0n ? -quotient : quotient;
}

/** An exact decimal number: `units` × 10^-`scale`. The scale is never negative, and keeps the zeros that were written. */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** From a finite number, or from text as JavaScript writes numbers. */
  static of(value: number | string): Decimal {
    if (Number.isSafeInteger(value)) return new Decimal(BigInt(value), 0);
    const match = PLAIN.exec(String(value));
    if (!match) throw new RangeError(`${value} is not a finite number`);
    const [, sign, whole, fraction = "", exponent = "0"] = match;
    return Decimal.shifted(BigInt(`${sign}0${whole}${fraction}`), fraction.length - Number(exponent));
  }

  private static shifted(units: bigint, scale: number): Decimal {
    return scale >= 0 ? new Decimal(units, scale) : new Decimal(units * tenTo(-scale), 0);
  }

  get sign(): number {
    return this.units < 0n ? -1 : this.units > 0n ? 1 : 0;
  }

  /** Whether its nearest double is written with the same digits. */
  get fitsDouble(): boolean {
    const value = this.toNumber();
    return Number.isFinite(value) && Decimal.of(value).compare(this) === 0;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  /** The quotient, rounded to `digits` significant digits. `divisor` must not be zero. */
  dividedBy(divisor: Decimal, digits = 15): Decimal {
    if (this.units === 0n) return Decimal.ZERO;
    const extra = Math.max(0, digits + 2 + divisor.digitCount - this.digitCount);
    const cut = (this.units * tenTo(extra)) / divisor.units;
    return Decimal.shifted(cut, this.scale - divisor.scale + extra).toSignificant(digits);
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return new Decimal(abs(this.units), this.scale);
  }

  compare(other: Decimal): number {
    return this.minus(other).sign;
  }

  /** With exactly that many decimals (tens, hundreds if negative); halves go away from zero. */
  round(decimals: number): Decimal {
    if (decimals >= this.scale) return new Decimal(this.unitsAt(decimals), decimals);
    return Decimal.shifted(divideRounded(this.units, tenTo(this.scale - decimals)), decimals);
  }

  toSignificant(digits: number): Decimal {
    const surplus = this.digitCount - digits;
    return surplus > 0 ? this.round(this.scale - surplus) : this;
  }

  toNumber(): number {
    return Number(`${this.units}e-${this.scale}`);
  }

  /** With a point and all `scale` decimals. */
  toFixed(): string {
    const digits = String(abs(this.units)).padStart(this.scale + 1, "0");
    const point = digits.length - this.scale;
    return (this.units < 0n ? "-" : "") + digits.slice(0, point) + (this.scale > 0 ? `.${digits.slice(point)}` : "");
  }

  /** With a point, no exponent and no trailing zeros. */
  toString(): string {
    const text = this.toFixed();
    if (this.scale === 0) return text;
    let end = text.length;
    while (text[end - 1] === "0") end--;
    return text.slice(0, text[end - 1] === "." ? end - 1 : end);
  }

  private get digitCount(): number {
    return String(abs(this.units)).length;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * tenTo(scale - this.scale);
  }
}

/** A finite result of a computation: up to 15 significant digits, no trailing zeros, and whole numbers exactly. */
export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  let text = String(value);
  const size = Math.abs(value);
  // Parsing the rounded digits again could overflow near the largest double.
  if (size >= 1e21) return value.toPrecision(15).replace(/\.?0*e/, "e");
  if (text.length > 15) text = String(Number(value.toPrecision(15)));
  return text.includes("e") && size > 1e-21 && size < 1 ? Decimal.of(text).toString() : text;
}
