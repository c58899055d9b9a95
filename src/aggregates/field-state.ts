import { NumberList } from "../spill/index.js";
import { usageError, type Row, type Table, type Workspace } from "../table/index.js";
import { Decimal, NumberColumn, isMissing, type ColumnTotal } from "../values/index.js";
import { GroupSums } from "./group-sums.js";

export type Result = (group: number) => string;

/** All that the wanted functions need to know of one field, by group. */
export class FieldState {
  private readonly numbers: NumberColumn;
  private readonly counts: NumberList;
  private sums: GroupSums | undefined;

  constructor(
    table: Table,
    private readonly workspace: Workspace,
    readonly index: number,
  ) {
    this.numbers = new NumberColumn(table, index);
    this.counts = new NumberList(workspace);
  }

  want(name: string): Result {
    if (name === "count") return (group) => String(this.counts.get(group));
    if (name !== "sum") throw usageError(`${name} is not available`, "use count or sum");
    const sums = (this.sums ??= new GroupSums(this.workspace));
    return (group) => sums.total(group).toString();
  }

  add(group: number, row: Row): void {
    if (this.sums ? !this.numbers.read(row) : isMissing(row.text(this.index))) return;
    this.counts.increase(group, 1);
    this.sums?.add(group, this.numbers);
  }

  total(groupCount: number): ColumnTotal | undefined {
    if (!this.sums) return undefined;
    let total = Decimal.ZERO;
    let count = 0;
    for (let group = 0; group < groupCount; group++) {
      total = total.plus(this.sums.total(group));
      count += this.counts.get(group);
    }
    return { column: this.numbers, total, count };
  }
}
