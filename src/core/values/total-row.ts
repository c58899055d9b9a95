// Warns of a row that the reader took for data, but that may be a total which a sum counts twice.
import { RowBuffer, type Batch, type Row, type Table, type Workspace } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import type { Decimal } from "./decimal.js";
import { isKey, isKeyColumn } from "./key-column.js";
import type { NumberColumn } from "./number-column.js";
import { readNumber } from "./number-syntax.js";
import { totalLabel } from "./total-label.js";

export interface ColumnTotal {
  readonly column: NumberColumn;
  /** Of the whole column, the last row included. */
  readonly total: Decimal;
  readonly count: number;
}

export interface LastRow {
  readonly cells: readonly string[];
  readonly line: number;
}

const COUNTED_TOO = "the last row looks like a total and was counted too; --skip-footer 1 leaves it out";

/** `Total balance` does, but `Total Wine` is a shop. */
function namesTotal(cell: string): boolean {
  const label = totalLabel(cell);
  return label === "doubtful" ? /\s(?:balance|amount|due)\W*$/i.test(cell) : label !== undefined;
}

/** For commands that add up: notices a last row that is itself a total, and so would be counted twice. */
export class TotalRowDetector {
  private readonly last: RowBuffer;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
  ) {
    this.last = workspace.own(new RowBuffer(table.header.width, table.name));
  }

  see(batch: Batch): void {
    if (batch.length === 0) return;
    if (this.table.stacked) this.seeBorders(batch);
    this.last.clear();
    withoutUnknownCells(this.last.add(batch.at(batch.length - 1)));
  }

  take(): LastRow | undefined {
    if (this.last.length === 0) return undefined;
    const row = this.last.batch().at(0);
    const part = { cells: row.texts(), line: row.line };
    this.last.clear();
    return part;
  }

  merge(part: LastRow | undefined, linesBefore: number): void {
    if (!part) return;
    this.last.clear();
    this.last.addCells(part.cells, part.line && linesBefore + part.line);
  }

  warnIfTotal(totals: readonly ColumnTotal[]): void {
    if (this.last.length === 0) return;
    const row = this.last.batch().at(0);
    // Three numbers add up by chance, but hardly in a row that has a label or no other cell.
    const isBare = row.texts().includes("") && row.texts().every((cell) => cell === "" || readNumber(cell));
    const hasLabel = row.texts().some(namesTotal);
    const addsUp = ({ column, total, count }: ColumnTotal): boolean =>
      count > (isBare || hasLabel ? 2 : 3) &&
      total.sign !== 0 &&
      column.parse(row) === "number" &&
      total.compare(column.exact.plus(column.exact)) === 0;
    const { notes, sample } = this.table;
    if (this.isLabelled(row) || (totals.some(addsUp) && (hasLabel || !this.hasKey(row))))
      notes.warn("the last row looks like a total and was counted too; --skip-footer 1 leaves it out", row);
    else if (
      row.texts().some((cell) => totalLabel(cell) === "balance") &&
      totals.some(({ column }) => !row.isEmpty(column.index))
    )
      notes.warn("the last row looks like a balance and was counted too; --skip-footer N leaves out N lines", row);
    if (
      sample.length > 1 &&
      this.isLabelled(sample[0]!) &&
      totals.some(({ column }) => !sample[0]!.isEmpty(column.index))
    ) {
      const remedy = "--input-skip-before-num-data-rows 1 leaves it out, as --skip-footer does a last one";
      notes.warn(`the first row looks like a total and was counted too; ${remedy}`, sample[0]);
    }
  }

  /** Each of several inputs may end in a total. */
  private seeBorders(batch: Batch): void {
    let before = this.last.length > 0 ? this.last.batch().at(0) : batch.at(0);
    if (before.origin === batch.at(batch.length - 1).origin) return;
    for (let at = 0; at < batch.length; before = batch.at(at++)) {
      if (batch.at(at).origin === before.origin) continue;
      const copy = new RowBuffer(before.width);
      const row = withoutUnknownCells(copy.add(before));
      if (this.isLabelled(row)) this.table.notes.warn(COUNTED_TOO, row);
      copy.dispose();
    }
  }

  private isLabelled(row: Row): boolean {
    return row.texts().some(totalLabel) && !this.hasKey(row);
  }

  /** A row with the date or ID that the others have is data. */
  private hasKey(row: Row): boolean {
    const { header, sample } = this.table;
    const cells = (index: number): string[] =>
      sample.map((other) => other.text(index)).filter((cell) => !totalLabel(cell));
    return header.indexes().some((index) => isKey(row.text(index)) && isKeyColumn(header, index, cells(index)));
  }
}
