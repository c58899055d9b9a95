// Detects a last row of totals, which a sum would count twice.
import { RowBuffer, type Batch, type Row, type Table, type Workspace } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import type { Decimal } from "./decimal.js";
import type { NumberColumn } from "./number-column.js";

const WORDS = "(grand |sub-?)?totals?|sum|summe|gesamt(summe)?|totaal|totale|total général|summa|suma";
/** Made on first use, since listing every letter would slow each start. */
let label: RegExp | undefined;

export function hasTotalLabel(row: Row): boolean {
  const pattern = (label ??= new RegExp(String.raw`^[^\p{L}\d]*(${WORDS})( \(.*\))?[^\p{L}\d]*$`, "iu"));
  return row.texts().some((text) => pattern.test(text));
}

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
    const addsUp = ({ column, total, count }: ColumnTotal): boolean =>
      count > 3 &&
      total.sign !== 0 &&
      column.parse(row) === "number" &&
      total.compare(column.exact.plus(column.exact)) === 0;
    if (hasTotalLabel(row) || totals.some(addsUp)) {
      this.table.notes.warn("the last row looks like a total and was counted too; --skip-footer 1 leaves it out", row);
    }
  }
}
