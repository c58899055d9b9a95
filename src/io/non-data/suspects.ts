// The cheap look at a table's first and last lines. The rules are loaded only if it finds something.
import { hasTotalLabel } from "../../core/values/index.js";

/** At most this many lines at either end of a table are judged. */
export const MOST_SUSPECTS = 60;

/** So many bytes of an input that cannot be read twice are kept, to check that a row of totals adds up. */
export const KEPT_OF_STREAM = 8 * 2 ** 20;

/** Three letters of any script, two of a script with a sign for each word, or a rule such as `***`. */
const WORDY = /[A-Za-z\u00c0-\u1fff]{3}|[\u3040-\ud7af]{2}|[*=_#~-]{3}/;

export function filledCells(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell.trim() !== "");
}

/** Whether a line starts with words and fills few cells, as a footer does. */
export function isSparseText(cells: readonly string[], width: number): boolean {
  const filled = filledCells(cells);
  const few = Math.max(width / 2, cells.length < width ? 3 : 0);
  return filled.length > 0 && filled.length <= few && WORDY.test(filled[0]!);
}

/** Whether a cell is a number of at least three digits, which hardly equals a sum by chance. */
function hasAmount(cells: readonly string[]): boolean {
  return cells.some((cell) => /^\W*(?:\d[ .,']?){3,}\W*$/.test(cell));
}

/** Whether a line has an amount, few other cells, and no date or ID in front. */
export function isBareAmount(cells: readonly string[], width: number): boolean {
  const filled = filledCells(cells);
  return hasAmount(filled) && cells.length <= width && 2 * filled.length <= width && !/^\W*\d/.test(cells[0]!);
}

/** Whether a line is words and one number, as in `Net amount,,10.00`. */
export function isCaptionedNumber(cells: readonly string[], width: number): boolean {
  const filled = filledCells(cells);
  const hasCaption = WORDY.test(cells[0] ?? "") && !/\d/.test(cells[0]!);
  return width > 2 && cells.length <= width && filled.length === 2 && hasCaption && /^\W*\d[\d\W]*$/.test(filled[1]!);
}

/** Whether a line ends early and has few cells, one of them a whole number, as a trailer record does. */
export function isStub(cells: readonly string[], width: number): boolean {
  return cells.length < width && filledCells(cells).length <= 3 && cells.some((cell) => /^\d+$/.test(cell));
}

export function mayStartTable(cells: readonly string[], width: number): boolean {
  return hasTotalLabel(cells) || (width > 3 && filledCells(cells).length === 1 && isBareAmount(cells, width));
}

export function mayEndTable(cells: readonly string[], width: number): boolean {
  return (
    isSparseText(cells, width) ||
    hasTotalLabel(cells) ||
    isBareAmount(cells, width) ||
    isCaptionedNumber(cells, width) ||
    isStub(cells, width)
  );
}
