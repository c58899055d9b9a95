// Whether the numbers of a row are the sums of their columns.
import type { Row } from "../../core/table/index.js";
import { NumberColumn } from "../../core/values/index.js";
import type { DataColumns } from "./columns.js";

class ColumnSum {
  private sum = 0;
  private count = 0;
  private least = Infinity;
  private most = -Infinity;

  constructor(private readonly column: NumberColumn) {}

  add(row: Row): void {
    if (this.column.parse(row) !== "number") return;
    const { value } = this.column;
    this.sum += value;
    this.count++;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  /** 1 if the cell is the sum, -1 if it is not, and 0 if it shows nothing, as a zero or an average does. */
  evidence(row: Row): number {
    if (this.column.parse(row) !== "number") return 0;
    const { value, scale } = this.column;
    const size = Math.abs(this.sum);
    // Each amount may have been rounded after the total was taken.
    const rounding = scale > 0 ? Math.min((this.count / 2) * 10 ** -scale, size / 1000) : 0;
    if (Math.abs(value - this.sum) <= rounding + size * 1e-11 + 1e-9) return value === 0 ? 0 : 1;
    return scale > 0 && value > this.least && value < this.most ? 0 : -1;
  }
}

export class Sums {
  private readonly sums: ColumnSum[];

  constructor(private readonly columns: DataColumns) {
    const { header } = columns;
    const numeric = header.indexes().filter((index) => header.reading(index).kind === "number");
    this.sums = numeric.map((index) => new ColumnSum(new NumberColumn(columns, index)));
  }

  add(row: Row): void {
    for (const sum of this.sums) sum.add(row);
  }

  matches(cells: readonly string[]): boolean {
    const row = this.columns.asRow(cells);
    return this.sums.reduce((evidence, sum) => evidence + sum.evidence(row), 0) > 0;
  }
}
