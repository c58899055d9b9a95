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

const DEFAULT_LEAST = 0.8;

/** Splits a value of `--similar` into its fields and the least similarity. `isName` says that it ends in a field's name. */
export function parseSimilar(value: string, isName: boolean): { fields: string; least: number } {
  const [, fields, digits] = (isName ? null : /^(.+): *([-+\d.,%]*)$/s.exec(value)) ?? [];
  if (fields === undefined) return { fields: value, least: DEFAULT_LEAST };
  const least = digits ? Number(digits.replace(",", ".")) : NaN;
  if (least >= 0 && least <= 1) return { fields, least };
  throw usageError(`--similar takes a similarity from 0 to 1, not ${quoted(digits!)}`, `write it as in ${fields}:0.85`);
}
