import type { Row, Table, Workspace } from "../../core/table/index.js";
import { DateColumn, NumberColumn, isMissingCell, looksLikeDate, type ColumnTotal } from "../../core/values/index.js";
import { FieldState, type Result } from "./field-state.js";
import { requiredInputOf, type RequiredInput } from "./specs.js";

/** Reads a field's cells as its functions need them, and refuses any that cannot be read so. */
export class StrictField {
  readonly state: FieldState;
  private readonly numbers: NumberColumn;
  private dates: DateColumn | undefined;
  private need: RequiredInput = "text";
  private readonly conclude: (conclusion: string) => void;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
    readonly index: number,
  ) {
    this.conclude = table.notes.decider();
    this.state = new FieldState(workspace, index, table.header.names[index]!);
    this.numbers = new NumberColumn(table, index);
  }

  want(name: string): Result {
    const need = requiredInputOf(name);
    if (need === "number" || this.need === "text") this.need = need;
    return this.state.want(name);
  }

  add(group: number, row: Row): void {
    const { state, numbers } = this;
    if (this.need === "number") {
      if (numbers.read(row)) state.addNumber(group, row, numbers);
      else state.addMissing(group);
    } else if (isMissingCell(row, this.index)) {
      state.addMissing(group);
    } else if (this.need === "text") {
      state.addText(group, row);
    } else {
      this.addOrdered(group, row);
    }
  }

  total(groupCount: number): ColumnTotal | undefined {
    return this.state.total(this.numbers, groupCount);
  }

  /** The first cell decides between dates and numbers. */
  private addOrdered(group: number, row: Row): void {
    if (!this.dates && !looksLikeDate(row.text(this.index))) {
      this.conclude((this.need = "number"));
      return this.add(group, row);
    }
    if (!this.dates) this.conclude("dates");
    this.dates ??= new DateColumn(this.table, this.index);
    this.state.addDate(group, row, this.dates.date(row)!);
  }
}
