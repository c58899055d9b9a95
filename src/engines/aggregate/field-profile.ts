// Finds a whole field's type, and computes the statistics that apply to that type.
import type { Batch, Row, Table, Workspace } from "../../core/table/index.js";
import { TypeFinder, type ColumnTotal } from "../../core/values/index.js";
import { FieldState, type Result } from "./field-state.js";
import { requiredInputOf } from "./specs.js";

export class FieldProfile {
  readonly finder: TypeFinder;
  private readonly state: FieldState;
  private readonly resultOf: readonly Result[];

  constructor(
    table: Table,
    workspace: Workspace,
    index: number,
    private readonly functions: readonly string[],
  ) {
    this.finder = new TypeFinder(table, index);
    this.state = new FieldState(workspace, index, table.header.names[index]!);
    this.resultOf = functions.map((name) => this.state.want(name));
  }

  /** The rows of a batch, for a loop that will `add` them. */
  ahead(batch: Batch): Iterable<Row> {
    return this.state.ahead(batch);
  }

  add(row: Row): void {
    const { finder, state } = this;
    const kind = finder.see(row);
    if (kind === "number") state.addNumber(0, row, finder.numbers);
    else if (kind === "date") state.addDate(0, row, finder.dates.value!);
    else if (kind === "missing") state.addMissing(0);
    else state.addText(0, row);
  }

  /** Empty where a function does not apply. */
  results(): string[] {
    const hasDates = this.finder.type === "date" || this.finder.type === "datetime";
    const applies = { text: true, order: this.hasNumbers || hasDates, number: this.hasNumbers };
    return this.functions.map((name, position) => (applies[requiredInputOf(name)] ? this.resultOf[position]!(0) : ""));
  }

  get total(): ColumnTotal | undefined {
    return this.hasNumbers ? this.state.total(this.finder.numbers, 1) : undefined;
  }

  private get hasNumbers(): boolean {
    return this.finder.type === "integer" || this.finder.type === "number";
  }
}
