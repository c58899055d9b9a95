import type { Row } from "../../../core/table/index.js";
import { ExactSum, NumberColumn, type ColumnTotal, type Decimal } from "../../../core/values/index.js";
import { GroupSums } from "../index.js";
import type { Source } from "./window-function.js";

/** The exact sum of a field so far, in each group and over all of them. */
export class FieldSums {
  readonly column: NumberColumn;
  private readonly byGroup: GroupSums;
  private readonly all = new ExactSum();

  constructor({ table, workspace, index }: Source) {
    this.column = new NumberColumn(table, index);
    this.byGroup = new GroupSums(workspace);
  }

  /** False if the cell is missing. */
  add(group: number, row: Row): boolean {
    if (!this.column.read(row)) return false;
    this.byGroup.add(group, this.column);
    this.all.add(this.column);
    return true;
  }

  of(group: number): Decimal {
    return this.byGroup.total(group);
  }

  overall(): ColumnTotal {
    return { column: this.column, total: this.all.total, count: this.all.count };
  }
}
