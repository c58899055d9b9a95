// Gives a computed number the currency or percent sign that another cell has.
import { Decimal } from "./decimal.js";
import { readNumber } from "./number-syntax.js";

interface Spelling {
  /** Gives a plain number its decimal mark. */
  readonly spell: (plain: string) => string;
  /** Whether the number may be shown as a percentage. */
  readonly isFraction: boolean;
  readonly hasGluedCodes?: boolean;
}

function inPercent(plain: string): string {
  const fraction = Decimal.of(plain);
  const { units, scale } = fraction.round(Math.max(2, fraction.scale));
  return new Decimal(units, scale - 2).toFixed();
}

/** The sign keeps the side and the space that it has in the `model` cell. */
export function withSignOf(model: string, plain: string, { spell, isFraction, hasGluedCodes }: Spelling): string {
  const { currency, isPercent } = (/^-?\d/.test(plain) ? readNumber(model, hasGluedCodes) : undefined) ?? {};
  const sign = isPercent && isFraction ? "%" : currency;
  const at = sign === undefined ? -1 : model.indexOf(sign);
  if (sign === undefined || at < 0) return spell(plain);
  const number = spell(isPercent ? inPercent(plain) : plain);
  if (/\d/.test(model.slice(0, at))) return number + /\s?$/.exec(model.slice(0, at))![0] + sign;
  const gap = /^\s?/.exec(model.slice(at + sign.length))![0];
  return number.replace(/^-?/, (minus) => (gap ? sign + gap + minus : minus + sign));
}
