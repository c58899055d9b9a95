// Writes numbers by a pattern such as #,##0.00.
import { quoted, usageError } from "../diagnostics/index.js";
import type { NumberColumn } from "./number-column.js";
import { readNumber } from "./number-syntax.js";

const PATTERN = /^(?:#([.,'\u2019 \u00a0\u2009\u202f])##)?0(?:([.,])(0+))?$/;

/** Writes the number that `column` has just read from `cell`. */
type NumberFormatter = (column: NumberColumn, cell: string) => string;

function plain(column: NumberColumn, cell: string): string {
  const { exact } = column;
  const canonical = exact.toFixed();
  if (canonical === cell) return cell;
  // The value has lost any plus sign and leading zeros, which the text still has.
  const written = readNumber(cell)![column.decimalMark ?? "."]!;
  const digits = (/e/i.test(written) ? canonical : written).replace("-", "");
  return (exact.sign < 0 ? "-" : /^\D*\+/.test(cell) ? "+" : "") + digits;
}

function grouped(digits: string, mark: string): string {
  let end = digits.length % 3 || 3;
  let text = digits.slice(0, end);
  for (; end < digits.length; end += 3) text += mark + digits.slice(end, end + 3);
  return text;
}

/** `pattern` is `plain`, or an optional thousands mark, the decimal mark and the decimals. */
export function numberFormatter(pattern: string): NumberFormatter {
  if (pattern === "plain") return plain;
  const [matched, thousands, point = "", zeros = ""] = PATTERN.exec(pattern) ?? [];
  if (!matched || thousands === point) {
    throw usageError(
      `${quoted(pattern)} is not a number pattern`,
      "give plain, or one like 0, 0.00, #,##0 or #.##0,00",
    );
  }
  return (column) => {
    const rounded = column.exact.round(zeros.length);
    const [whole = "", fraction = ""] = rounded.abs().toFixed().split(".");
    return (rounded.sign < 0 ? "-" : "") + (thousands ? grouped(whole, thousands) : whole) + point + fraction;
  };
}
