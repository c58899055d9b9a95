// Finds a schema that a table passes. Each field has the type of its final reading, in the first of the standard's
// spellings that `validate` accepts for all its cells.
import { quoted } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import { RowBuffer, type Batch, type Reading, type Row, type Table, type Workspace } from "../../core/table/index.js";
import { Classifier, DateColumn, NumberColumn, isoDate, missingTest } from "../../core/values/index.js";
import { EMPTY_SHAPES, Shape, cellShapes } from "../../core/values/cell-shapes.js";
import { Descriptor } from "./descriptor.js";
import { booleanType, formatsLike, numberTypes, type FieldType } from "./spellings.js";
import { typeOf } from "./types.js";

/** The shapes that are the standard's default spelling of a type, so that such cells need not be read again. */
const DEFAULT_SHAPES: Readonly<Record<string, number>> = {
  integer: Shape.integer | Shape.negative,
  number: Shape.integer | Shape.negative | Shape.point,
  date: Shape.isoDay,
};

/** A very wide table comes a row at a time. So many are gathered, since each visit to a column misses the cache. */
const [GATHERED_ROWS, GATHERED_BYTES] = [32, 4 * 2 ** 20];

class Column {
  fieldType: FieldType = { type: "string" };
  /** Its cells that stand for no value, and those that would in a column of numbers. */
  readonly missing = new Set<string>();
  readonly lookalikes = new Set<string>();
  private readonly classifier: Classifier;
  private shapes = 0;
  private reading!: Reading;
  private isMissing!: (row: Row) => boolean;
  private candidates!: Iterator<FieldType, undefined>;
  private fits: (row: Row) => boolean = () => true;

  constructor(
    private readonly table: Table,
    readonly index: number,
    private readonly rows: RowStore,
    /** The columns share their types, by descriptor, as making one compiles patterns. */
    private readonly standards: Map<string, ReturnType<typeof typeOf>>,
  ) {
    this.classifier = new Classifier(table, index);
  }

  get name(): string {
    return this.table.header.names[this.index]!;
  }

  see(batch: Batch): void {
    const shapes = cellShapes(batch, this.index);
    this.shapes |= shapes.all & ~EMPTY_SHAPES;
    if (shapes.empty > 0) this.lookalikes.add("");
    this.classifier.seeAll(batch, shapes, (row) => {
      if (this.classifier.see(row) === "missing") this.lookalikes.add(row.ownText(this.index));
      return true;
    });
  }

  /** Whether the present type is known to accept every cell. */
  get isProven(): boolean {
    const { type, ...spelling } = this.fieldType;
    const isDefault = Object.keys(spelling).length === 0;
    return type === "string" || (isDefault && (this.shapes & ~(DEFAULT_SHAPES[type] ?? 0)) === 0);
  }

  /** After all rows were seen. */
  settle(): void {
    const { ambiguity, kind, isUniform, missing } = (this.reading = this.classifier.reading());
    if (ambiguity)
      this.table.notes.note(`field ${quoted(this.name)} is taken as text, since ${ambiguity.message}`, ambiguity);
    this.isMissing = missingTest(this.reading, this.index);
    const hasWords = !missing && (kind === "text" || !isUniform);
    for (const text of this.lookalikes) if (text === "" || !hasWords) this.missing.add(text);
    this.candidates = this.fieldTypes();
    this.tryNext();
  }

  /** Whether the cell fits the present type. If not, `tryNext` must follow. */
  accepts(row: Row): boolean {
    return this.isMissing(row) || this.fits(row);
  }

  tryNext(): void {
    const { index, table, reading } = this;
    const fieldType = (this.fieldType = this.candidates.next().value ?? { type: "string" });
    const json = JSON.stringify(fieldType);
    const standard = this.standards.get(json) ?? typeOf(new Descriptor(JSON.parse(json), this.name, undefined));
    this.standards.set(json, standard);
    if (!fieldType.format?.includes("%")) {
      this.fits = (row) => standard.read(row.text(index)) !== undefined;
      return;
    }
    // A format must also give the date that csvu reads, and not the one with day and month swapped.
    const dates = new DateColumn(table, index, reading);
    this.fits = (row) => {
      const [value, date] = [standard.read(row.text(index)), dates.parse(row) === "date" && dates.value];
      if (value === undefined || !date) return false;
      return value === standard.readDefault!(isoDate(date) + (date.only === "month" ? "-01" : ""));
    };
  }

  private *fieldTypes(): Generator<FieldType, undefined> {
    const { type } = this.reading;
    if (type === undefined || type === "string") return;
    if (type === "integer" || type === "number" || type === "percent") {
      if (type !== "percent") yield { type };
      const numbers = new NumberColumn(this.table, this.index, this.reading);
      for (const row of this.rows) if (numbers.decimalMark ?? !numbers.parse(row)) break;
      if (type === "integer") yield* numberTypes(type, numbers.decimalMark ?? ".");
      yield* numberTypes("number", numbers.decimalMark ?? ".");
    } else if (type === "boolean") {
      yield { type };
      yield booleanType([...new Set(this.cells())]);
    } else {
      yield { type: type === "month" ? "yearmonth" : type };
      const [first = ""] = this.cells();
      // The standard has no formats for months, so these are dates without a day.
      for (const format of formatsLike(first))
        if (format.includes("%")) yield { type: type === "month" ? "date" : type, format };
      if (type !== "month") yield { type, format: "any" };
    }
  }

  private *cells(): Generator<string> {
    for (const row of this.rows) if (!this.isMissing(row)) yield row.ownText(this.index);
  }
}

export class SchemaInference {
  private readonly columns: readonly Column[];
  private readonly rows: RowStore;
  /** Absent for several inputs, as a copy of a row does not know its file. */
  private readonly gathered: RowBuffer | undefined;

  constructor(table: Table, workspace: Workspace) {
    this.rows = new RowStore(workspace);
    this.gathered = table.stacked ? undefined : workspace.own(new RowBuffer(table.header.width, table.name));
    const standards = new Map<string, ReturnType<typeof typeOf>>();
    this.columns = table.header.indexes().map((index) => new Column(table, index, this.rows, standards));
  }

  add(batch: Batch): void {
    const { gathered } = this;
    this.rows.addAll(batch);
    if (!gathered || (gathered.length === 0 && batch.length >= GATHERED_ROWS)) return this.see(batch);
    for (const row of batch) gathered.add(row);
    if (gathered.length < GATHERED_ROWS && gathered.bytes < GATHERED_BYTES) return;
    this.see(gathered.batch());
    gathered.clear();
  }

  descriptor(): object {
    const { columns, gathered } = this;
    if (gathered?.length) this.see(gathered.batch());
    for (const column of columns) column.settle();
    for (let open = columns; open.length > 0;) {
      open = this.refusing(open);
      for (const column of open) column.tryNext();
    }
    const missingValues = [...new Set(["", ...columns.flatMap(({ missing }) => [...missing])])];
    const fields = columns.map(({ name, fieldType, missing, lookalikes }) => ({
      name,
      ...fieldType,
      ...(missingValues.some((text) => lookalikes.has(text) && !missing.has(text)) && { missingValues: [""] }),
      ...(missing.size === 0 && { constraints: { required: true } }),
    }));
    return { fields, ...(missingValues.length > 1 && { missingValues }) };
  }

  private see(batch: Batch): void {
    for (const column of this.columns) column.see(batch);
  }

  /** The columns with a cell that their present type refuses. */
  private refusing(columns: readonly Column[]): Column[] {
    const hopeful = new Set(columns.filter(({ isProven }) => !isProven));
    const refusing: Column[] = [];
    for (const row of this.rows) {
      if (hopeful.size === 0) break;
      for (const column of hopeful) {
        if (column.accepts(row)) continue;
        hopeful.delete(column);
        refusing.push(column);
      }
    }
    return refusing;
  }
}
