import type { Ruler } from "./ruler.js";

const GAP = "  ";
/** Text cut shorter than this says too little. */
const NARROWEST = 8;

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

/** The result of taking a cell from the widest text column, the rightmost of equals, until all fit or none can give. */
function narrowed(columns: readonly Column[], limit: number): Column[] {
  let cap = NARROWEST;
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

/** Narrows text columns to fit a line of `limit` cells, then leaves columns off the right. The first always stays. */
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

/** Sets cells in columns two spaces apart. Lines have no line end, and never end in a space. */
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
