// A cell on its way to an operator or a function. The user's code never holds one.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { compareDates } from "../../core/values/index.js";
import type { CodeDate } from "./code-date.js";
import type { TypedField } from "./typed-field.js";

/** How code names a field: `$qty`, or `$["unit price"]`. */
export function mentionOf(name: string, object = "$"): string {
  if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) return `${object}[${JSON.stringify(name)}]`;
  return object === "$" ? `$${name}` : `${object}.${name}`;
}

export class Cell {
  /** Set if the cell came through a variable, and a cell with other text has the same value. It is the cell itself if a computed NaN may be meant. */
  rival: Cell | undefined;
  knownDate: CodeDate | undefined;
  /** Whether a cell of an earlier row had this text. The code may as well have computed it. */
  isStored = false;
  /** Fields that have the same text in this row, and may read it in another way. */
  private twins: TypedField[] | undefined;

  constructor(
    readonly field: TypedField,
    readonly text: string,
    /** What the code would hold in its place. */
    readonly held: unknown,
    /** `$name` is a `value`. The `$_` of one cell is `text`, which `+` joins, and `$_.name` is `exact`. */
    readonly form: "value" | "text" | "exact" = "value",
  ) {}

  /** Whether the code asked for the exact text, so that the cell is read by type only where text has no meaning. */
  get isExact(): boolean {
    return this.form === "exact";
  }

  get isMissing(): boolean {
    return this.knownDate === undefined && this.field.isMissing(this.text);
  }

  /** Whether it is text beside other text. */
  get isText(): boolean {
    return this.isExact || this.field.reading.kind === "text";
  }

  /** The text, for a result that depends on how the cell is spelled. */
  get spelling(): string {
    if (this.rival) throw this.unclearOrigin(this.rival);
    return this.text;
  }

  /** Whether its column's type makes it a date. */
  get isDate(): boolean {
    const { field } = this;
    return !this.isExact && (field.hasDates || (!field.reading.kind && typeof field.meaning(this.text) === "object"));
  }

  /** Whether its column's type makes it a number. */
  get isNumber(): boolean {
    const { kind } = this.field.reading;
    return !this.isExact && (kind === "number" || (!kind && this.field.number(this.text) !== undefined));
  }

  number(): number | bigint {
    const { field, text, held } = this;
    const value = typeof held === "number" ? held : field.number(text);
    const twin = this.twins?.find((other) => (other.number(text) ?? value) !== value);
    if (twin) throw this.unclearOrigin(new Cell(twin, text, text));
    if (this.isStored && value !== Number(text)) {
      throw new CsvuError(`the text ${quoted(text)} could be ${text} or, as in field ${quoted(field.name)}, ${value}`, {
        hint: `store num(${mentionOf(field.name)}) for a later row, or read text that the code made with Number()`,
      });
    }
    if (value !== undefined) return value;
    if (!field.hasDates) throw field.notNumber(text);
    throw new CsvuError(`${quoted(text)} in field ${quoted(field.name)} is a date, and not a number`, {
      hint: 'write a date in quotes, as in "2024-01-31", or use year(d) or add(d, 7, "days")',
    });
  }

  date(): CodeDate {
    const date = (this.knownDate ??= this.field.date(this.text));
    if (!date) throw this.field.notDate(this.text);
    const twin = this.twins?.find((other) => compareDates((other.date(this.text) ?? date).value, date.value) !== 0);
    if (twin) throw this.unclearOrigin(new Cell(twin, this.text, this.text));
    return date;
  }

  addTwin(field: TypedField): void {
    const isAlike = ({ reading }: TypedField): boolean =>
      reading.decimalMark === field.reading.decimalMark && reading.dateOrder === field.reading.dateOrder;
    if (field.reading.kind !== "text" && !isAlike(this.field) && !this.twins?.some(isAlike))
      (this.twins ??= []).push(field);
  }

  unclearOrigin(other: Cell): CsvuError {
    const [mine, theirs] = [mentionOf(this.field.name), mentionOf(other.field.name)];
    const rival = other === this ? "a result of it" : theirs;
    return new CsvuError(`a variable holds ${mine} or ${rival}, which are read differently`, {
      hint: `use the field itself, or store num(${mine}), date(${mine}) or ${mentionOf(this.field.name, "$_")}`,
    });
  }
}
