// Estimates whether a table fits on a page. LaTeX silently cuts off whatever lies past the paper's edge.
import type { LatexOptions } from "./options.js";

/** The number of size steps for each `--reduce` level, from 1. Each step shrinks the type by a factor of 1.2. */
export const SIZE_STEPS = [0.5, 1, 2, 4];

/** In points. */
const A4 = { short: 597, long: 845, margin: 57 };
const CELL_PADDING = 12;
const RULE = 0.4;
const CAPTION_ROWS = 3;

export function isTooLong(records: number, { longtable, lines, landscape, font = "10" }: LatexOptions): boolean {
  const height = (landscape ? A4.short : A4.long) - 2 * A4.margin;
  const rows = Math.min(records, lines || Infinity) + CAPTION_ROWS;
  return !longtable && rows * (1.25 * Number(font) + RULE) > height;
}

/** `lengths` are those of each column's longest cell. A character is about half as wide as the font's size. */
export function isTooWide(lengths: readonly number[], { landscape, reduce, font = "10" }: LatexOptions): boolean {
  const size = Number(font) / 1.2 ** (reduce ? SIZE_STEPS[reduce - 1]! : 0);
  const width = lengths.reduce((sum, length) => sum + (length * size) / 2 + CELL_PADDING, 0);
  return width > (landscape ? A4.long : A4.short) - A4.margin;
}
