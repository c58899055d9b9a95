// Finds the column of a text that the code took from a whole row, as in `$_[i]`, or kept from an earlier row.
import { Cell } from "./cell.js";
import type { TypedField } from "./typed-field.js";

/** The one spelling that JavaScript takes for another number than a column with a decimal comma does. */
const POINT_OR_THOUSANDS = /^\s*[-+]?[1-9]\d{0,2}\.\d{3}\s*$/;

export class LooseCells {
  private rows: (readonly string[])[] = [];
  private byText: Map<string, Cell> | undefined;
  private readonly earlier = new Map<string, TypedField>();

  constructor(private readonly field: (index: number) => TypedField) {}

  startRun(): void {
    if (this.rows.length > 0) this.rows = [];
    this.byText = undefined;
  }

  /** Adds a row that the code got in this run. */
  addRow(texts: readonly string[]): void {
    this.rows.push(texts);
    this.byText = undefined;
  }

  /** Notes a text that the code may keep for a later row. */
  remember(field: TypedField, text: string): void {
    const { kind, decimalMark } = field.reading;
    if (decimalMark !== "." && kind !== "text" && POINT_OR_THOUSANDS.test(text)) this.earlier.set(text, field);
  }

  find(text: string): Cell | undefined {
    const cell = this.rows.length > 0 ? (this.byText ??= this.cells()).get(text) : undefined;
    const field = cell ? undefined : this.earlier.get(text);
    return field ? Object.assign(new Cell(field, text, text, "exact"), { isStored: true }) : cell;
  }

  private cells(): Map<string, Cell> {
    const cells = new Map<string, Cell>();
    for (const row of this.rows) {
      row.forEach((text, index) => {
        const [field, known] = [this.field(index), cells.get(text)];
        // `NA` in a column of text must not be lost because a column of numbers has it too.
        const isBetter = known && (known.isMissing || known.field.reading.kind === "text") && !field.isMissing(text);
        if (!known || isBetter) cells.set(text, new Cell(field, text, text, "exact"));
        else known.addTwin(field);
      });
    }
    return cells;
  }
}
