// The first and last row of each of several inputs, since any of them may be that input's total.
import { Notes } from "../diagnostics/index.js";
import { RowBuffer, type Batch, type Row, type Table, type Workspace } from "../table/index.js";
import { withoutUnknownCells } from "../table/unknown-cells.js";
import { NumberColumn } from "./number-column.js";

/** Sums are doubles here, as they decide only a warning. */
const TOLERANCE = 1e-12;

export interface Edges {
  /** Absent if the input has one row. */
  readonly first: Row | undefined;
  readonly last: Row;
  /** For each field whose last cell is the sum of the others, the count of its numbers. */
  readonly counts: ReadonlyMap<number, number>;
}

export class StackEdges {
  private readonly edges: Edges[] = [];
  private readonly kept: RowBuffer;
  private readonly latest: RowBuffer;
  private sums: { readonly column: NumberColumn; total: number; count: number }[] | undefined;
  private first: Row | undefined;
  private rows = 0;

  /** `summed` gives the fields that may be added up. */
  constructor(
    private readonly table: Table,
    workspace: Workspace,
    private readonly summed: () => readonly number[],
  ) {
    this.kept = workspace.own(new RowBuffer(table.header.width));
    this.latest = workspace.own(new RowBuffer(table.header.width));
  }

  see(batch: Batch): void {
    const silent = { name: this.table.name, header: this.table.header, notes: new Notes() };
    this.sums ??= [...new Set(this.summed())]
      .filter((index) => this.table.header.reading(index).kind === "number")
      .map((index) => ({ column: new NumberColumn(silent, index), total: 0, count: 0 }));
    for (let at = 0; at < batch.length; at++) {
      const row = batch.at(at);
      if (this.first && row.origin !== this.first.origin) this.close(at > 0 ? batch.at(at - 1) : this.latestRow());
      this.first ??= withoutUnknownCells(this.kept.add(row));
      this.rows++;
      for (const sum of this.sums) {
        if (sum.column.parse(row) !== "number") continue;
        sum.total += sum.column.value;
        sum.count++;
      }
    }
    this.latest.clear();
    this.latest.add(batch.at(batch.length - 1));
  }

  finish(): readonly Edges[] {
    if (this.first) this.close(this.latestRow());
    return this.edges;
  }

  private latestRow(): Row {
    return this.latest.batch().at(0);
  }

  private close(row: Row): void {
    const last = withoutUnknownCells(this.kept.add(row));
    const counts = new Map<number, number>();
    for (const sum of this.sums!) {
      const { column, total, count } = sum;
      if (column.parse(last) === "number" && Math.abs(total - 2 * column.value) < Math.abs(total) * TOLERANCE)
        counts.set(column.index, count);
      sum.total = sum.count = 0;
    }
    this.edges.push({ first: this.rows > 1 ? this.first : undefined, last, counts });
    [this.first, this.rows] = [undefined, 0];
  }
}
