import { NumberList } from "../../core/spill/index.js";
import type { Batch, Field, Row, Table, Workspace } from "../../core/table/index.js";
import { CellKind, NOT_SHORT, SHORT_NUMBER_BYTES, TotalRowDetector, outputMark } from "../../core/values/index.js";
import { outputNumberFormatter, type ColumnTotal, type LastRow } from "../../core/values/index.js";
import { countResult, type FieldPart, type Result, type ResultWriter } from "./field-state.js";
import { allGroups, countRows, mergeCounts, takeNumbers, type GroupNumbers, type GroupSpan } from "./group-arrays.js";
import type { Groups } from "./groups.js";
import { isVerbatim, resultField } from "./result-field.js";
import { aggregateName, type AggregateSpec } from "./specs.js";
import { StrictField } from "./strict-field.js";

export interface StatesPart {
  readonly rows: Float64Array | undefined;
  readonly fields: readonly FieldPart[];
}

export interface AggregatesPart {
  readonly states: StatesPart;
  readonly last: LastRow | undefined;
  readonly hasCurrency: boolean;
}

interface Output {
  readonly text: (group: number) => string;
  readonly write: ResultWriter | undefined;
  /** The byte of the decimal mark. */
  readonly mark: number;
}

/** For results that have no decimal mark to choose. */
function unspelled(result: Result): Output {
  return { text: result, write: result.write, mark: 0 };
}

function setColumn({ text, write, mark }: Output, group: number, rows: Batch, index: number): void {
  const { edits } = rows.at(0).backing;
  for (let at = 0; at < rows.length; at++) {
    edits.reserve(SHORT_NUMBER_BYTES);
    const start = edits.next;
    const end = write!(group + at, start, mark);
    if (end === NOT_SHORT) rows.at(at).set(index, text(group + at));
    else rows.at(at).point(index, start, (edits.next = end));
  }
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
  private readonly outputs: readonly Output[];
  private readonly watch: TotalRowDetector;
  private rowCounts: NumberList | undefined;

  constructor(
    private readonly table: Table,
    private readonly workspace: Workspace,
    specs: readonly AggregateSpec[],
  ) {
    this.names = specs.map((spec) => aggregateName(spec, table.header));
    this.resultFields = specs.map((spec, at) => resultField(this.names[at]!, spec, table));
    this.outputs = specs.map((spec) =>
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
    groups.addAll(batch, (numbers, rows) => this.addBatch(numbers, rows));
  }

  /** Adds each row to the group that `groups` has at its position. */
  addBatch(groups: Int32Array, batch: Batch): void {
    const { rowCounts } = this;
    const { length } = batch;
    if (rowCounts) countRows(rowCounts, groups, length);
    const rest: { field: StrictField; kinds: Uint8Array | undefined }[] = [];
    for (const field of this.fields) {
      const vector = field.addVector(groups, batch);
      if (!vector || vector.odd > 0) rest.push({ field, kinds: vector?.kinds });
    }
    if (rest.length === 0) return;
    // Only these cells can cause a message, so they are read in the order of the file.
    let at = 0;
    for (const row of batch) {
      for (let index = 0; index < rest.length; index++) {
        const { field, kinds } = rest[index]!;
        if (!kinds || kinds[at] === CellKind.odd) field.add(groups[at]!, row);
      }
      at++;
    }
  }

  /** The result of the aggregate at that position. Numbers are plain; in place they have the file's decimal mark. */
  result(group: number, position = 0): string {
    return this.outputs[position]!.text(group);
  }

  results(group: number): string[] {
    return this.outputs.map(({ text }) => text(group));
  }

  /** Sets the results that are always text, and so may be long, in the row's cells from `first` on. */
  setTexts(group: number, row: Row, first: number): void {
    const { outputs } = this;
    for (let position = 0; position < outputs.length; position++) {
      if (!outputs[position]!.write) row.set(first + position, outputs[position]!.text(group));
    }
  }

  /** Sets the other results, in a row for each group from that one on. Most need no string. */
  setNumbers(group: number, rows: Batch, first: number): void {
    this.outputs.forEach((output, position) => output.write && setColumn(output, group, rows, first + position));
  }

  /** Call it with each batch, for `warnIfTotal`. */
  see(batch: Batch): void {
    this.watch.see(batch);
  }

  /** Then only the thread that reads all rows in order can tell where a total gets its second currency. */
  get hasSeveralCurrencies(): boolean {
    return this.fields.some(({ numbers }) => numbers.hasSeveralCurrencies);
  }

  /** Whether a total has a currency, against which its later amounts must be checked. */
  get hasCurrency(): boolean {
    return this.fields.some(({ state }) => state.hasCurrency);
  }

  /** Gives all that the rows have added as plain data, and starts again with none. */
  take(groupCount: number): AggregatesPart {
    const { hasCurrency } = this;
    return { states: this.takeStates(allGroups(groupCount)), last: this.watch.take(), hasCurrency };
  }

  /** `numbers` are those that the part's groups have here. */
  merge(part: AggregatesPart, numbers: GroupNumbers, linesBefore: number): void {
    this.mergeStates(part.states, numbers);
    this.mergeLastRow(part, linesBefore);
  }

  mergeLastRow({ last }: AggregatesPart, linesBefore: number): void {
    this.watch.merge(last, linesBefore);
  }

  takeStates(span: GroupSpan): StatesPart {
    return {
      rows: this.rowCounts && takeNumbers(this.rowCounts, span),
      fields: this.fields.map(({ state }) => state.take(span)),
    };
  }

  mergeStates({ rows, fields }: StatesPart, numbers: GroupNumbers): void {
    if (rows) mergeCounts(this.rowCounts!, rows, numbers);
    fields.forEach((part, at) => this.fields[at]!.state.merge(part, numbers));
  }

  clear(): void {
    this.takeStates(allGroups(0));
  }

  /** Of each field that a function adds up. */
  totals(groupCount: number): ColumnTotal[] {
    return this.fields.flatMap((field) => field.total(groupCount) ?? []);
  }

  /** Warns if a field was added up and the last row looks like its total. */
  warnIfTotal(totals: readonly ColumnTotal[], watch = this.watch): void {
    if (totals.length > 0) watch.warnIfTotal(totals);
  }

  private spelled(field: StrictField, name: string): Output {
    const result = field.want(name);
    if (isVerbatim(name)) return unspelled(result);
    const spell = outputNumberFormatter(this.table, field.index);
    const text = (group: number): string => {
      const plain = result(group);
      // The earliest or latest date may have a point too, in its seconds.
      return plain.includes(":") ? plain : spell(plain);
    };
    return { text, write: result.write, mark: outputMark(this.table, field.index).charCodeAt(0) };
  }

  private countRows(): Output {
    const counts = (this.rowCounts ??= new NumberList(this.workspace));
    return unspelled(countResult((group) => counts.get(group)));
  }

  private field(name: string): StrictField {
    const index = this.table.header.indexOf(name);
    let field = this.fields.find((known) => known.index === index);
    if (!field) this.fields.push((field = new StrictField(this.table, this.workspace, index)));
    return field;
  }
}
