// Escapes formulas in text for the clipboard. It may be pasted into a spreadsheet, but also into a letter.
import type { Notes } from "../../core/diagnostics/index.js";
import { readNumber } from "../../core/values/index.js";

/** A formula's sign where a cell could start. */
const SIGNS = /(?<=(?:^|[\t,;])"?)[-+=@]/gm;
/** A formula may be 8,192 characters long. */
const LONGEST_FORMULA = 8192;
const NUMBER_CELL = /^[-+][\d.]+"?[,;]/;
/** A call, a link to a program, a sum, or a reference to a cell. */
const FORMULA = /\w\(|\|[^|]*!|^[-+][-+]?(\(|[\d.]+ ?[-+*/^&] ?[\w(]|\$?[A-Z]{1,3}\$?\d+\b)/;

/** Horizontal rules, bullets and @names are common in text, and run nothing, so they stay. */
function isFormula(cell: string): boolean {
  return cell.startsWith("=") ? !/^=+(\s*$|= )/.test(cell) : FORMULA.test(cell) && !readNumber(cell);
}

/** Puts `'` before each formula. */
export function withoutLiveFormulas(text: string, notes: Notes): string {
  return text.replace(SIGNS, (sign, at: number) => {
    const rest = text.slice(at, at + LONGEST_FORMULA);
    if (NUMBER_CELL.test(rest) || !isFormula(/^[^\t\r\n]*/.exec(rest)![0])) return sign;
    notes.note("put ' before text that a spreadsheet would run; --no-escape-formulas leaves it");
    return `'${sign}`;
  });
}
