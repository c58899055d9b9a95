import type { Batch, Reading, Row, Table, ValueKind, Workspace } from "../../core/table/index.js";
import { Classifier, DateColumn, NumberColumn, isDateKind, missingTest } from "../../core/values/index.js";
import { readingAsValues, readingFinder } from "../../core/values/index.js";
import type { ColumnTotal, DateVector, NumberVector } from "../../core/values/index.js";
import { FieldState, type Result } from "./field-state.js";
import { hasMissingTexts, mayBecomeText } from "./missing-texts.js";
import { requiredInputOf, type RequiredInput } from "./specs.js";

const NO_ODD_CELLS = { kinds: new Uint8Array(0), odd: 0 };

/** Reads a field's cells as its functions need them, and refuses any that cannot be read so. */
export class StrictField {
  readonly state: FieldState;
  readonly numbers: NumberColumn;
  private dates: DateColumn | undefined;
  private need: RequiredInput = "text";
  private readonly readingAt: (row: Row) => Reading;
  private readonly isMissing: (row: Row) => boolean;
  private readonly hasMissingTexts: boolean;
  /** Present for as long as all values are of one `kind`, and a later cell may make the column text. */
  private classifier: Classifier | undefined;
  private kind: ValueKind | undefined;
  private readonly conclude: (conclusion: string) => void;

  constructor(
    private readonly table: Table,
    workspace: Workspace,
    readonly index: number,
  ) {
    const [reading, asValues] = [table.header.reading(index), readingAsValues(table, index)];
    this.conclude = table.notes.decider();
    this.state = new FieldState(workspace, index, table.header.names[index]!, mayBecomeText(reading));
    this.numbers = new NumberColumn(table, index, asValues);
    this.readingAt = readingFinder(table, index, asValues);
    this.isMissing = missingTest(reading, index);
    this.hasMissingTexts = hasMissingTexts(reading);
    this.classifier = mayBecomeText(reading) ? new Classifier(table, index) : undefined;
    this.kind = reading.kind;
  }

  want(name: string): Result {
    const need = requiredInputOf(name);
    if (need === "number" || this.need === "text") this.need = need;
    return this.state.want(name);
  }

  /** Adds what it can of a batch at once. `add` must then get the vector's odd rows, or all rows if there is none. */
  addVector(groups: Int32Array, batch: Batch): Pick<NumberVector, "kinds" | "odd"> | undefined {
    if (this.need === "text") return this.addTexts(groups, batch);
    if (this.state.needsCells) return undefined;
    if (this.need !== "number") return this.addDates(groups, batch);
    const vector = this.numbers.vector(batch);
    this.state.addVector(groups, vector, batch);
    return vector;
  }

  add(group: number, row: Row): void {
    const { state, numbers } = this;
    if (this.need === "number") {
      if (numbers.read(row)) state.addNumber(group, row, numbers);
      else state.addMissing(group);
    } else if (this.need === "text") {
      this.addAny(group, row);
    } else {
      this.addOrdered(group, row);
    }
  }

  total(groupCount: number): ColumnTotal | undefined {
    return this.state.total(this.numbers, groupCount);
  }

  private addDates(groups: Int32Array, batch: Batch): DateVector | undefined {
    const vector = this.dates?.vector(batch);
    if (vector) this.state.addDates(groups, vector, batch);
    return vector;
  }

  private addTexts(groups: Int32Array, batch: Batch): typeof NO_ODD_CELLS {
    this.state.addTexts(groups, batch, this.hasMissingTexts ? this.isMissing : undefined);
    for (let at = 0; this.classifier && at < batch.length; at++) {
      const kind = this.classifier.see(batch.at(at));
      if (kind !== "missing") this.watchKind(kind);
    }
    return NO_ODD_CELLS;
  }

  private addAny(group: number, row: Row): void {
    const { state, classifier } = this;
    if (!this.isMissing(row)) {
      state.addText(group, row);
      if (classifier) this.watchKind(classifier.see(row) as ValueKind);
    } else if (row.isEmpty(this.index) || !(classifier || state.isText)) {
      state.addMissing(group);
    } else {
      state.addMissingText(group, row);
    }
  }

  private watchKind(kind: ValueKind): void {
    if (!this.kind) this.conclude((this.kind = kind));
    if (kind === this.kind && kind !== "text") return;
    this.conclude("became text");
    this.state.isText = true;
    this.classifier = undefined;
  }

  private addOrdered(group: number, row: Row): void {
    const reading = this.readingAt(row);
    if (reading.kind && !isDateKind(reading.kind)) {
      this.need = "number";
      return this.add(group, row);
    }
    const date = reading.kind && (this.dates ??= new DateColumn(this.table, this.index, reading)).date(row);
    if (date) this.state.addDate(group, row, date);
    else this.state.addMissing(group);
  }
}
