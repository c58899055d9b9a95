// Warns of a row that the reader took for data, but that may be a total which a sum counts twice.
import { RowBuffer, type Batch, type Row, type Table, type Workspace } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import type { Decimal } from "./decimal.js";
import { isKey, isKeyColumn } from "./key-column.js";
import type { NumberColumn } from "./number-column.js";
import { readNumber } from "./number-syntax.js";
import { StackEdges, type Edges, type PlainRow, type Stretch } from "./stack-edges.js";
import { totalLabel } from "./total-label.js";

export interface ColumnTotal {
  readonly column: NumberColumn;
  /** Of the whole column, the last row included. */
  readonly total: Decimal;
  readonly count: number;
}

/** The last row so far, or with several inputs what is known of each. */
export type LastRow = PlainRow | readonly Stretch[];

/** `Total balance` does, but `Total Wine` is a shop. */
function namesTotal(cell: string): boolean {
  const label = totalLabel(cell);
  return label === "doubtful" ? /\s(?:balance|amount|due)\W*$/i.test(cell) : label !== undefined;
}

/** For commands that add up: notices a last row that is itself a total, and so would be counted twice. */
export class TotalRowDetector {
  private readonly last: RowBuffer;
  private readonly stack: StackEdges | undefined;

  /** `summed` gives the fields that may be added up, which several inputs need before their rows. */
  constructor(
    private readonly table: Table,
    workspace: Workspace,
    summed: () => readonly number[],
  ) {
    this.stack = table.stacked && new StackEdges(table, workspace, summed);
    this.last = workspace.own(new RowBuffer(table.header.width, table.name));
  }

  see(batch: Batch): void {
    if (batch.length === 0) return;
    if (this.stack) return this.stack.see(batch);
    this.last.clear();
    withoutUnknownCells(this.last.add(batch.at(batch.length - 1)));
  }

  take(): LastRow | undefined {
    if (this.stack) return this.stack.take();
    if (this.last.length === 0) return undefined;
    const row = this.last.batch().at(0);
    const part = { cells: row.texts(), line: row.line };
    this.last.clear();
    return part;
  }

  merge(part: LastRow | undefined, linesBefore: number): void {
    if (!part) return;
    if (!("cells" in part)) return this.stack!.merge(part, linesBefore);
    this.last.clear();
    this.last.addCells(part.cells, part.line && linesBefore + part.line);
  }

  warnIfTotal(totals: readonly ColumnTotal[]): void {
    for (const edges of this.stack?.finish() ?? []) this.judge(edges, totals);
    if (this.last.length === 0) return;
    const { sample } = this.table;
    const last = this.last.batch().at(0);
    const isSum = ({ column, total }: ColumnTotal): boolean =>
      total.sign !== 0 && column.parse(last) === "number" && total.compare(column.exact.plus(column.exact)) === 0;
    const counts = new Map(totals.filter(isSum).map(({ column, count }) => [column.index, count]));
    this.judge({ first: sample.length > 1 ? sample[0] : undefined, last, counts }, totals);
  }

  private judge({ first, last: row, counts }: Edges, totals: readonly ColumnTotal[]): void {
    // Three numbers add up by chance, but hardly in a row that has a label, no other cell, or no date or ID.
    const isBare = row.texts().includes("") && row.texts().every((cell) => cell === "" || readNumber(cell));
    const hasLabel = row.texts().some(namesTotal);
    const addsUp = ({ column }: ColumnTotal): boolean => {
      const count = counts.get(column.index) ?? 0;
      return count > 3 || (count === 3 && (isBare || hasLabel || this.lacksKey(row)));
    };
    const { notes } = this.table;
    if (this.isLabelled(row) || (totals.some(addsUp) && (hasLabel || !this.hasKey(row))))
      notes.warn("the last row looks like a total and was counted too; --skip-footer 1 leaves it out", row);
    else if (
      row.texts().some((cell) => totalLabel(cell) === "balance") &&
      totals.some(({ column }) => !row.isEmpty(column.index))
    )
      notes.warn("the last row looks like a balance and was counted too; --skip-footer N leaves out N lines", row);
    if (first && this.isLabelled(first) && totals.some(({ column }) => !first.isEmpty(column.index))) {
      const remedy = "--input-skip-before-num-data-rows 1 leaves it out, as --skip-footer does a last one";
      notes.warn(`the first row looks like a total and was counted too; ${remedy}`, first);
    }
  }

  private isLabelled(row: Row): boolean {
    return row.texts().some(totalLabel) && !this.hasKey(row);
  }

  /** A row with the date or ID that the others have is data. */
  private hasKey(row: Row): boolean {
    return this.table.header.indexes().some((index) => isKey(row.text(index)) && this.isKeyColumn(index, row));
  }

  private lacksKey(row: Row): boolean {
    return this.table.header.indexes().some((index) => !isKey(row.text(index)) && this.isKeyColumn(index, row));
  }

  /** The row that is judged is no evidence if it has no date or ID there. */
  private isKeyColumn(index: number, judged: Row): boolean {
    const { header, sample } = this.table;
    const own = judged.text(index);
    const cells = sample.map((other) => other.text(index));
    return isKeyColumn(
      header,
      index,
      cells.filter((cell) => !totalLabel(cell) && (cell !== own || isKey(own))),
    );
  }
}
