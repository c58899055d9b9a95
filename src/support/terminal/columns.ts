// Fits a table's columns into the width of a terminal.
import type { Ruler } from "./ruler.js";

const GAP = "  ";
/** Text cut shorter than this is not readable. */
const MIN_WIDTH = 8;
/** What text keeps when the table takes several blocks anyway. */
const AMPLE_WIDTH = 24;
/** What text keeps when even two columns do not fit side by side. */
const LEAST_WIDTH = 4;

export interface Column {
  /** The field's position in the table. */
  readonly index: number;
  /** In terminal cells, like the two below. */
  readonly width: number;
  readonly nameWidth: number;
  /** The width of the widest cell that must not be cut: a number, a date or a time. */
  readonly wholeWidth: number;
  /** Such a column is right-aligned. */
  readonly isNumber: boolean;
}

/** How narrow a column may get. */
type Floor = (column: Column) => number;

const readable: Floor = ({ nameWidth, wholeWidth }) => Math.max(MIN_WIDTH, nameWidth, wholeWidth);
const squeezed: Floor = ({ wholeWidth }) => Math.max(LEAST_WIDTH, wholeWidth);

function totalWidth(columns: readonly Column[]): number {
  return columns.reduce((total, { width }) => total + width + GAP.length, -GAP.length);
}

function cappedAt(columns: readonly Column[], cap: number, floor: Floor): Column[] {
  return columns.map((column) => ({ ...column, width: Math.min(column.width, Math.max(cap, floor(column))) }));
}

/** Narrows the widest column, the rightmost on a tie, one cell at a time until all fit. Undefined if they never do. */
function narrowed(columns: readonly Column[], limit: number, floor: Floor): Column[] | undefined {
  let cap = 0;
  for (let tooWide = limit + 1; tooWide - cap > 1;) {
    const middle = Math.floor((cap + tooWide) / 2);
    if (totalWidth(cappedAt(columns, middle, floor)) <= limit) cap = middle;
    else tooWide = middle;
  }
  const capped = cappedAt(columns, cap, floor);
  let spare = limit - totalWidth(capped);
  if (spare < 0) return undefined;
  return capped.map((column, index) =>
    column.width === cap && cap < columns[index]!.width && spare-- > 0 ? { ...column, width: cap + 1 } : column,
  );
}

/** The columns after the first, in runs that each fit beside it. A run has one column at least. */
function runsBeside(lead: Column, rest: readonly Column[], limit: number): Column[][] {
  const ample = (column: Column): number => totalWidth(cappedAt([column], Math.min(AMPLE_WIDTH, limit / 3), readable));
  const runs: Column[][] = [];
  let room = 0;
  for (const column of rest) {
    const needed = GAP.length + ample(column);
    if (needed > room) {
      runs.push([]);
      room = limit - ample(lead);
    }
    runs.at(-1)!.push(column);
    room -= needed;
  }
  return runs;
}

/**
 * Fits columns into lines of `limit` cells: in one block if cutting text is enough, and otherwise in several, each led
 * by the first column. A column with no room beside that one gets a block of its own.
 */
export function fitColumns(columns: readonly Column[], limit: number): (readonly Column[])[] {
  if (totalWidth(columns) <= limit) return [columns];
  const together = narrowed(columns, limit, readable);
  if (together) return [together];
  const fitted = (block: Column[]): Column[] | undefined =>
    narrowed(block, limit, readable) ?? narrowed(block, limit, squeezed);
  const alone = (column: Column): Column[] => fitted([column]) ?? cappedAt([column], 0, squeezed);
  const [lead, ...rest] = columns as [Column, ...Column[]];
  const blocks = runsBeside(lead, rest, limit).map((run) => fitted([lead, ...run]) ?? alone(run[0]!));
  return blocks[0]?.[0]!.index === lead.index ? blocks : [alone(lead), ...blocks];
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

  /** The lines of a header, in which a name that is too wide goes on below. */
  heading(names: readonly string[]): string[] {
    const parts = this.columns.map(({ width }, index) => this.ruler.wrap(names[index]!, width));
    const height = parts.reduce((most, { length }) => Math.max(most, length), 1);
    return Array.from({ length: height }, (_, line) => this.line(parts.map((part) => part[line] ?? "")));
  }

  rule(): string {
    return this.line(this.columns.map(({ width }) => "-".repeat(width)));
  }
}
