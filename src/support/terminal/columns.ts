// Fits a table's columns into the width of a terminal.
import type { Ruler } from "./ruler.js";

const GAP = "  ";
/** Text cut shorter than this is not readable. */
const MIN_WIDTH = 8;

export interface Column {
  /** In terminal cells. */
  readonly width: number;
  /** Such a column is right-aligned, and never cut. */
  readonly isNumber: boolean;
}

function totalWidth(columns: readonly Column[]): number {
  return columns.reduce((total, { width }) => total + width + GAP.length, -GAP.length);
}

function cappedAt(columns: readonly Column[], cap: number): Column[] {
  return columns.map((column) => (column.isNumber || column.width <= cap ? column : { ...column, width: cap }));
}

/** Narrows the widest text column, the rightmost on a tie, one cell at a time until all fit or none can shrink. */
function narrowed(columns: readonly Column[], limit: number): Column[] {
  let cap = MIN_WIDTH;
  for (let tooWide = limit + 1; tooWide - cap > 1;) {
    const middle = Math.floor((cap + tooWide) / 2);
    if (totalWidth(cappedAt(columns, middle)) <= limit) cap = middle;
    else tooWide = middle;
  }
  const capped = cappedAt(columns, cap);
  let spare = limit - totalWidth(capped);
  return capped.map((column, index) =>
    column.width < columns[index]!.width && spare-- > 0 ? { ...column, width: cap + 1 } : column,
  );
}

/** Narrows text columns to fit a line of `limit` cells, then drops columns from the right. The first always stays. */
export function fitColumns(columns: readonly Column[], limit: number): readonly Column[] {
  if (totalWidth(columns) <= limit) return columns;
  let end = -GAP.length;
  return narrowed(columns, limit).filter(({ width }, index) => (end += GAP.length + width) <= limit || index === 0);
}

export function trimSpacesAtEnd(line: string): string {
  let end = line.length;
  while (line[end - 1] === " ") end--;
  return line.slice(0, end);
}

/** Lays out cells in columns two spaces apart. Lines have no line end, and never end in a space. */
export class ColumnLayout {
  constructor(
    private readonly ruler: Ruler,
    readonly columns: readonly Column[],
  ) {}

  /** Cells past the last column are left out. */
  line(cells: readonly string[]): string {
    const { ruler } = this;
    const padded = this.columns.map(({ width, isNumber }, index) =>
      isNumber ? ruler.padStart(cells[index]!, width) : ruler.padEnd(ruler.cut(cells[index]!, width), width),
    );
    return trimSpacesAtEnd(padded.join(GAP));
  }

  rule(): string {
    return this.line(this.columns.map(({ width }) => "-".repeat(width)));
  }
}
