// Writes numbers by a pattern such as #,##0.00.
import { quoted, usageError } from "../diagnostics/index.js";
import type { DecimalMark } from "../table/index.js";
import { Decimal } from "./decimal.js";
import { POWERS_OF_TEN, SHORT_DIGITS, type NumberColumn } from "./number-column.js";
import { bareText, readNumber } from "./number-syntax.js";

/** What may stand before the digits, the thousands mark, the decimal mark, the decimals, and what may follow. */
const PATTERN = /^([^#\d]*)(?:#([.,'\u2019 \u00a0\u2009\u202f])##)?0(?:([.,])(0+))?([^#\d]*)$/;
/** A percent sign, or a currency's sign or code. */
const UNIT = /^\s?(?:%|[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč)\s?$/u;

/** Digits and marks, with no zero that the value would lose. */
const BARE_DIGITS = /^-?(?:[1-9][\d.,]*|0[.,]\d+)$/;

/** Writes the number that `column` has just read from `cell`. */
type NumberFormatter = (column: NumberColumn, cell: string) => string;

function plain(column: NumberColumn, cell: string): string {
  if (!column.long && BARE_DIGITS.test(cell))
    return spelled(PLAIN, column.units < 0, String(Math.abs(column.units)), column.scale);
  const { exact } = column;
  const canonical = exact.toFixed();
  if (canonical === cell) return cell;
  // The value has lost any plus sign and leading zeros, which the text still has.
  const written = readNumber(cell, true)![column.decimalMark ?? "."]!;
  const digits = (/e/i.test(written) ? canonical : written).replace("-", "");
  return (exact.sign < 0 ? "-" : /^\D*\+/.test(bareText(cell)) ? "+" : "") + digits;
}

function grouped(digits: string, mark: string): string {
  let end = digits.length % 3 || 3;
  let text = digits.slice(0, end);
  for (; end < digits.length; end += 3) text += mark + digits.slice(end, end + 3);
  return text;
}

interface NumberPattern {
  readonly before: string;
  readonly thousands: string | undefined;
  readonly point: string;
  readonly decimals: number;
  readonly after: string;
}

const PLAIN: NumberPattern = { before: "", thousands: undefined, point: ".", decimals: 0, after: "" };

/** The last `decimals` of the `digits` come after the decimal mark. */
function spelled(pattern: NumberPattern, isNegative: boolean, digits: string, decimals: number): string {
  const { before, thousands, point, after } = pattern;
  const padded = digits.length > decimals ? digits : digits.padStart(decimals + 1, "0");
  const whole = padded.slice(0, padded.length - decimals);
  const fraction = decimals > 0 ? point + padded.slice(whole.length) : "";
  return (isNegative ? "-" : "") + before + (thousands ? grouped(whole, thousands) : whole) + fraction + after;
}

function parsePattern(pattern: string): NumberPattern {
  const [matched, before = "", thousands, point = "", zeros = "", after = ""] = PATTERN.exec(pattern) ?? [];
  const hasValidUnit = before + after === "" || (!(before && after) && UNIT.test(before + after));
  if (matched && thousands !== point && hasValidUnit)
    return { before, thousands, point, decimals: zeros.length, after };
  throw usageError(
    `${quoted(pattern)} is not a number pattern`,
    "give plain, or one like 0, 0.00, #,##0, #.##0,00, 0.0% or £#,##0.00",
  );
}

/** The decimal mark under which the numbers that a pattern writes are read back. */
export function patternMark(pattern: string): DecimalMark {
  if (pattern === "plain") return ".";
  const { thousands, point } = parsePattern(pattern);
  return point === "," || thousands === "." ? "," : ".";
}

/** The currency that a pattern writes, if any. */
export function patternCurrency(pattern: string): string | undefined {
  if (pattern === "plain" || pattern.includes("%")) return undefined;
  const { before, after } = parsePattern(pattern);
  return (before + after).trim() || undefined;
}

/** `pattern` is an optional thousands mark, the decimal mark and the decimals, perhaps beside `%` or a currency. */
export function decimalFormatter(pattern: string): (value: Decimal) => string {
  const parts = parsePattern(pattern);
  const factor = pattern.includes("%") ? new Decimal(100n, 0) : undefined;
  return (value) => {
    const rounded = (factor ? value.times(factor) : value).round(parts.decimals);
    return spelled(parts, rounded.sign < 0, String(rounded.abs().units), parts.decimals);
  };
}

/** `pattern` is `plain`, or one of `decimalFormatter`. */
export function numberFormatter(pattern: string): NumberFormatter {
  if (pattern === "plain") return plain;
  const write = decimalFormatter(pattern);
  const parts = parsePattern(pattern);
  const scale = parts.decimals + (pattern.includes("%") ? 2 : 0);
  return (column) => {
    const units = column.long ? NaN : rescaled(Math.abs(column.units), scale - column.scale);
    if (!(units < POWERS_OF_TEN[SHORT_DIGITS]!)) return write(column.exact);
    return spelled(parts, column.units < 0 && units > 0, String(units), parts.decimals);
  };
}

/** Whole `units` × 10^`shift`, with halves rounded up. It is exact if it has at most 15 digits. */
function rescaled(units: number, shift: number): number {
  if (shift >= 0) return units * (POWERS_OF_TEN[shift] ?? Infinity);
  const divisor = POWERS_OF_TEN[-shift]!;
  const whole = Math.floor(units / divisor);
  return 2 * (units - whole * divisor) >= divisor ? whole + 1 : whole;
}
