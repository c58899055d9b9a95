// Writes numbers by a pattern such as #,##0.00.
import { quoted, usageError } from "../diagnostics/index.js";
import type { DecimalMark } from "../table/index.js";
import { Decimal } from "./decimal.js";
import type { NumberColumn } from "./number-column.js";
import { bareText, readNumber } from "./number-syntax.js";

/** What may stand before the digits, the thousands mark, the decimal mark, the decimals, and what may follow. */
const PATTERN = /^([^#\d]*)(?:#([.,'\u2019 \u00a0\u2009\u202f])##)?0(?:([.,])(0+))?([^#\d]*)$/;
/** A percent sign, or a currency's sign or code. */
const UNIT = /^\s?(?:%|[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč)\s?$/u;

/** Writes the number that `column` has just read from `cell`. */
type NumberFormatter = (column: NumberColumn, cell: string) => string;

function plain(column: NumberColumn, cell: string): string {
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
  const { before, thousands, point, decimals, after } = parsePattern(pattern);
  const factor = pattern.includes("%") ? new Decimal(100n, 0) : undefined;
  return (value) => {
    const rounded = (factor ? value.times(factor) : value).round(decimals);
    const [whole = "", fraction = ""] = rounded.abs().toFixed().split(".");
    const digits = (thousands ? grouped(whole, thousands) : whole) + point + fraction;
    return (rounded.sign < 0 ? "-" : "") + before + digits + after;
  };
}

/** `pattern` is `plain`, or one of `decimalFormatter`. */
export function numberFormatter(pattern: string): NumberFormatter {
  if (pattern === "plain") return plain;
  const write = decimalFormatter(pattern);
  return (column) => write(column.exact);
}
