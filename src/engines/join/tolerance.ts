import { quoted, usageError } from "../../core/diagnostics/index.js";
import { Decimal } from "../../core/values/index.js";

export interface Tolerance {
  /** In seconds, if it is a duration. */
  readonly amount: Decimal;
  readonly isDuration: boolean;
}

const SECONDS: Readonly<Record<string, number>> = { d: 86_400, h: 3600, m: 60, s: 1 };
/** A comma marks decimals, unless it could mark thousands. */
const WITHIN = /^(.+): *(\d+\.?\d*|\.\d+|0,\d+|\d+,(?!\d{3}(?!\d))\d+) *([dhms]?)$/s;

/** Splits a value of `--within` into its fields and their tolerance. */
export function parseWithin(value: string): { fields: string; tolerance: Tolerance } {
  const [, fields, digits, unit] = WITHIN.exec(value) ?? [];
  if (fields === undefined) {
    const hint = "write it as in paid=total:0.01, or for dates with d, h, m or s, as in day=due:3d";
    throw usageError(`--within takes FIELD:AMOUNT, not ${quoted(value)}`, hint);
  }
  const amount = Decimal.of(digits!.replace(",", ".")).times(Decimal.of(SECONDS[unit!] ?? 1));
  return { fields, tolerance: { amount, isDuration: unit !== "" } };
}
