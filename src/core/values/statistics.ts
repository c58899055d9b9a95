// Statistics from exact sums, each rounded once to 15 significant digits.
import { Decimal, tenTo } from "./decimal.js";
import { POWERS_OF_TEN, SHORT_DIGITS } from "./number-column.js";
import { NOT_SHORT, writeDouble, writeScaled } from "./short-number.js";

export interface Moments {
  readonly count: number;
  readonly sum: Decimal;
  /** The sum of the squares. */
  readonly squares: Decimal;
}

type Basis = "sample" | "population";

/** Undefined for no numbers. */
export function meanOf(sum: Decimal, count: number): Decimal | undefined {
  return count > 0 ? sum.dividedBy(Decimal.of(count)) : undefined;
}

/** The variance as a fraction. Since the sums are exact, a large mean cancels without loss. */
function spreadOf({ count, sum, squares }: Moments, basis: Basis): { spread: Decimal; divisor: bigint } | undefined {
  const freedom = basis === "sample" ? count - 1 : count;
  if (freedom < 1) return undefined;
  return { spread: squares.times(Decimal.of(count)).minus(sum.times(sum)), divisor: BigInt(count) * BigInt(freedom) };
}

/** Undefined for too few numbers. */
export function varianceOf(moments: Moments, basis: Basis): Decimal | undefined {
  const variance = spreadOf(moments, basis);
  return variance?.spread.dividedBy(new Decimal(variance.divisor, 0));
}

export function deviationOf(moments: Moments, basis: Basis): Decimal | undefined {
  const variance = spreadOf(moments, basis);
  if (!variance) return undefined;
  const { spread, divisor } = variance;
  if (spread.units === 0n) return Decimal.ZERO;
  // The root of 34 digits has 17. It is cut off past those that are kept, which leaves their rounding as it is.
  let extra = Math.max(0, 34 - Math.floor(Math.log10(Number(spread.units) / Number(divisor))));
  extra += (spread.scale + extra) % 2;
  return new Decimal(wholeRoot((spread.units * tenTo(extra)) / divisor), (spread.scale + extra) / 2).toSignificant(15);
}

/** Newton's method, from above. */
function wholeRoot(square: bigint): bigint {
  if (square === 0n) return 0n;
  // A double gives the first twelve digits, which saves most of the steps.
  const estimate = Math.ceil(Math.sqrt(Number(square)) * (1 + 1e-12));
  let root = Number.isFinite(estimate) ? BigInt(estimate) : 1n << BigInt(2 * square.toString(16).length);
  for (let next; (next = (root + square / root) >> 1n) < root;) root = next;
  return root;
}

/** The place of a percentile among `count` sorted values, in hundredths. NaN unless that is a safe integer. */
function hundredthsOf(percent: number, count: number): number {
  const whole = percent * (count - 1);
  return Number.isInteger(percent) && Number.isSafeInteger(whole) ? whole : NaN;
}

/** Where a percentile lies among `count` sorted values: at `index`, and `fraction` of the way to the next. */
export function percentilePlace(percent: number, count: number): { index: number; fraction: Decimal } {
  const whole = hundredthsOf(percent, count);
  if (whole >= 0) return { index: (whole - (whole % 100)) / 100, fraction: new Decimal(BigInt(whole % 100), 2) };
  const hundredths = Decimal.of(percent).times(Decimal.of(count - 1));
  const scale = hundredths.scale + 2;
  const one = tenTo(scale);
  return { index: Number(hundredths.units / one), fraction: new Decimal(hundredths.units % one, scale) };
}

/** The percentile of `count` sorted values, of which `valueAt` is asked for one or two neighbours. */
export function percentileOf(percent: number, count: number, valueAt: (index: number) => Decimal): Decimal | undefined {
  if (count === 0) return undefined;
  const { index, fraction } = percentilePlace(percent, count);
  const low = valueAt(index);
  return fraction.sign === 0
    ? low
    : low.plus(
        valueAt(index + 1)
          .minus(low)
          .times(fraction),
      );
}

/** Writes the same into the heap from the two neighbours, if it is short, and returns its end. */
export function writePercentile(
  percent: number,
  count: number,
  low: number,
  high: number,
  at: number,
  mark: number,
): number {
  const share = hundredthsOf(percent, count) % 100;
  if (share === 0) return writeDouble(low, at, mark);
  for (let scale = 0; share > 0 && scale <= SHORT_DIGITS; scale++) {
    const one = POWERS_OF_TEN[scale]!;
    const [from, to] = [Math.round(low * one), Math.round(high * one)];
    if (Math.max(-from, to) >= POWERS_OF_TEN[SHORT_DIGITS - 2]!) break;
    if (from / one === low && to / one === high)
      return writeScaled(100 * from + share * (to - from), scale + 2, at, mark);
  }
  return NOT_SHORT;
}
