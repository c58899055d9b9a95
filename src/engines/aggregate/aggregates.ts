import { NumberList } from "../../core/spill/index.js";
import type { Batch, Field, Row, Table, Workspace } from "../../core/table/index.js";
import { TotalRowDetector, outputNumberFormatter, type ColumnTotal, type LastRow } from "../../core/values/index.js";
import type { FieldPart, Result } from "./field-state.js";
import type { Groups } from "./groups.js";
import { isVerbatim, resultField } from "./result-field.js";
import { aggregateName, type AggregateSpec } from "./specs.js";
import { StrictField } from "./strict-field.js";

export interface AggregatesPart {
  readonly groups: readonly { readonly rows: number; readonly fields: readonly FieldPart[] }[];
  readonly last: LastRow | undefined;
}

/**
 * Some aggregates over the groups of one table. A cell is read once, however many of them need it. Add all rows, and
 * then ask for results in any order.
 */
export class Aggregates {
  /** The names of the result fields, not yet made unique. */
  readonly names: readonly string[];
  /** The same fields, with their readings. */
  readonly resultFields: readonly Field[];
  private readonly fields: StrictField[] = [];
  private readonly resultOf: readonly Result[];
  private readonly watch: TotalRowDetector;
  private rowCounts: NumberList | undefined;

  constructor(
    private readonly table: Table,
    private readonly workspace: Workspace,
    specs: readonly AggregateSpec[],
  ) {
    this.names = specs.map((spec) => aggregateName(spec, table.header));
    this.resultFields = specs.map((spec, at) => resultField(this.names[at]!, spec, table));
    this.resultOf = specs.map((spec) =>
      spec.field === undefined ? this.countRows() : this.spelled(this.field(spec.field), spec.function),
    );
    this.watch = new TotalRowDetector(table, workspace, () => this.fields.map(({ index }) => index));
  }

  /** Throws at a cell that is not the number or date that a function needs. */
  add(group: number, row: Row): void {
    const { fields } = this;
    this.rowCounts?.increase(group, 1);
    for (let index = 0; index < fields.length; index++) fields[index]!.add(group, row);
  }

  addAll(groups: Groups, batch: Batch): void {
    const known = groups.findAll(batch);
    if (!known) {
      for (const row of groups.ahead(batch)) this.add(groups.add(row), row);
      return;
    }
    let at = 0;
    for (const row of batch) {
      const group = known[at++]!;
      this.add(group < 0 ? groups.add(row) : group, row);
    }
  }

  /** The result of the aggregate at that position. Numbers are plain; in place they have the file's decimal mark. */
  result(group: number, position = 0): string {
    return this.resultOf[position]!(group);
  }

  results(group: number): string[] {
    return this.resultOf.map((result) => result(group));
  }

  /** Call it with each batch, for `warnIfTotal`. */
  see(batch: Batch): void {
    this.watch.see(batch);
  }

  /** Then only the thread that reads all rows in order can tell where a total gets its second currency. */
  get hasSeveralCurrencies(): boolean {
    return this.fields.some(({ numbers }) => numbers.hasSeveralCurrencies);
  }

  /** Gives the state of the groups as plain data, and starts again with none. */
  take(groupCount: number): AggregatesPart {
    const { fields, rowCounts } = this;
    const groups = Array.from({ length: groupCount }, (_, group) => ({
      rows: rowCounts?.get(group) ?? 0,
      fields: fields.map(({ state }) => state.part(group)),
    }));
    rowCounts?.dispose();
    for (const { state } of fields) state.clear();
    return { groups, last: this.watch.take() };
  }

  /** `numbers` are those that the part's groups have here. */
  merge({ groups, last }: AggregatesPart, numbers: readonly number[], linesBefore: number): void {
    groups.forEach(({ rows, fields }, at) => {
      this.rowCounts?.increase(numbers[at]!, rows);
      fields.forEach((part, field) => this.fields[field]!.state.merge(numbers[at]!, part));
    });
    this.watch.merge(last, linesBefore);
  }

  /** Warns if a field was added up and the last row looks like its total. */
  warnIfTotal(groupCount: number, otherTotals: readonly ColumnTotal[] = [], watch = this.watch): void {
    const totals = [...this.fields.flatMap((field) => field.total(groupCount) ?? []), ...otherTotals];
    if (totals.length > 0) watch.warnIfTotal(totals);
  }

  private spelled(field: StrictField, name: string): Result {
    const result = field.want(name);
    if (isVerbatim(name)) return result;
    const spell = outputNumberFormatter(this.table, field.index);
    return (group) => {
      const text = result(group);
      // The earliest or latest date may have a point too, in its seconds.
      return text.includes(":") ? text : spell(text);
    };
  }

  private countRows(): Result {
    const counts = (this.rowCounts ??= new NumberList(this.workspace));
    return (group) => String(counts.get(group));
  }

  private field(name: string): StrictField {
    const index = this.table.header.indexOf(name);
    let field = this.fields.find((known) => known.index === index);
    if (!field) this.fields.push((field = new StrictField(this.table, this.workspace, index)));
    return field;
  }
}
