// Shared by the commands that write the header, the data rows if asked, and one row that sums up each field.
import { quoted, type CsvuError } from "../../../core/diagnostics/index.js";
import {
  Projection,
  option,
  type Batch,
  type Context,
  type Handler,
  type OptionValues,
  type Row,
} from "../../../core/table/index.js";
import {
  CellKind,
  NumberColumn,
  outputNumberField,
  filledField,
  type NumberVector,
} from "../../../core/values/index.js";

export const summaryOptions = {
  field: option.fields({ short: "f", aliases: ["include-field"], help: "Keep only this field, in the order given" }),
  withDataRows: option.flag({ help: "Write the data rows above the result" }),
};

export const TEXT_FIELDS_HELP =
  "Missing cells are left out. Without -f, a field with text and no number is left empty; any other text is an error.";

export type SummaryContext = Context<OptionValues<typeof summaryOptions>>;

/** Sums up the numbers of one field. */
interface Summary {
  /** Takes the number that the field's column has just read from `row`. */
  add(row: Row): void;
  /** Takes the plain numbers of a batch, where their order does not matter. */
  addVector?(vector: NumberVector): void;
  result(): string;
}

class SummarisedField {
  /** The error for the first cell of text, held back for as long as the field may turn out to have no number. */
  textError: CsvuError | undefined;
  /** The vector of the current batch, if the summary has taken one. */
  private vector: NumberVector | undefined;
  private needsNumbers: boolean;
  private readonly conclude: (conclusion: string) => void;

  constructor(
    readonly column: NumberColumn,
    readonly summary: Summary,
    wasNamed: boolean,
  ) {
    this.needsNumbers = wasNamed;
    this.conclude = column.table.notes.decider();
  }

  /** Takes what it can of a batch at once, and says whether any cells are left to `read`. */
  readVector(batch: Batch): boolean {
    if (!this.needsNumbers || !this.summary.addVector) return true;
    this.summary.addVector((this.vector = this.column.vector(batch)));
    return this.vector.odd > 0;
  }

  /** `at` is the row's position in its batch. */
  read(row: Row, at: number): void {
    if (this.vector && this.vector.kinds[at] !== CellKind.odd) return;
    const kind = this.column.parse(row);
    if (kind === "missing") return;
    if (kind === "text" && !this.needsNumbers) {
      if (!this.textError) this.conclude("text");
      this.textError ??= this.column.error(row);
      return;
    }
    if (this.textError) throw this.textError;
    if (kind !== "number") throw this.column.error(row);
    if (!this.needsNumbers) this.conclude("numbers");
    this.needsNumbers = true;
    this.summary.add(row);
  }
}

/** Chooses the fields and writes their header. `passOn` writes a data row, if those are asked for. */
export function summedFields({ options, header, input, out, workspace }: SummaryContext): {
  indexes: number[];
  passOn(row: Row): void;
} {
  const areNamed = options.field.length > 0;
  const indexes = areNamed ? [...new Set(options.field.map((name) => header.indexOf(name)))] : header.indexes();
  const chosen = areNamed ? new Projection(workspace, indexes) : undefined;
  out.header(
    indexes.map((index) => {
      const name = header.names[index]!;
      const result = outputNumberField(input, name, index);
      return options.withDataRows ? filledField(input, index, () => result.reading!()) : result;
    }),
  );
  return {
    indexes,
    passOn(row) {
      if (options.withDataRows) out.row(chosen ? chosen.of(row) : row);
    },
  };
}

export function summaryRow(
  context: SummaryContext,
  summaryOf: (column: NumberColumn) => Summary,
): Required<Omit<Handler, "parts">> {
  const { options, input, out, notes } = context;
  const areNamed = options.field.length > 0;
  const { indexes, passOn } = summedFields(context);
  const fields = indexes.map((index) => {
    const column = new NumberColumn(input, index);
    return new SummarisedField(column, summaryOf(column), areNamed);
  });
  return {
    rows(batch) {
      const unread = fields.filter((field) => field.readVector(batch));
      if (unread.length === 0 && !options.withDataRows) return;
      let at = 0;
      for (const row of batch) {
        for (const field of unread) field.read(row, at);
        at++;
        passOn(row);
      }
    },
    end() {
      const textual = fields.filter((field) => field.textError);
      if (textual.length === fields.length) throw textual[0]!.textError;
      if (textual.length > 0) {
        const names = textual.map(({ column }) => quoted(column.name)).join(", ");
        notes.note(`left empty for holding text and no number: ${names}`, { file: input.name });
      }
      out.row(fields.map((field) => (field.textError ? "" : field.summary.result())));
    },
  };
}
