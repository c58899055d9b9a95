import type { Row, Table } from "../../core/table/index.js";
import { Classifier, Decimal, NumberColumn, isMissingCell } from "../../core/values/index.js";
import { escaperFor } from "../../support/escape/index.js";

/** A number that siunitx can align without changes. */
const PLAIN_NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d+))?$/;

const escapeLatex = escaperFor("latex");

/** Escapes a cell or a caption, in which LaTeX does not allow line breaks. */
export function escapeLine(text: string): string {
  return escapeLatex(text.replace(/\r\n?|\n/g, " "));
}

interface ColumnSettings {
  readonly raw: boolean;
  readonly digits: number | undefined;
  /** `l`, `c` or `r`, in place of the alignment that the cells suggest. */
  readonly position: string | undefined;
}

/** One field as a LaTeX column. It is treated as text until `inspect` has seen its cells and `settle` was called. */
export class Column {
  private classifier: Classifier | undefined;
  private numbers: NumberColumn | undefined;
  private isNumeric = false;
  private isPlain = true;
  /** The first number with a point. */
  private withPoint: string | undefined;
  private hasSign = false;
  private wholeDigits = 1;
  private decimals = 0;
  private readonly escape: (text: string) => string;

  constructor(
    private readonly table: Table,
    private readonly index: number,
    private readonly settings: ColumnSettings,
  ) {
    this.escape = settings.raw ? (text) => text : escapeLine;
  }

  /** Whether it is an `S` column, which aligns on the decimal point. */
  get usesSiunitx(): boolean {
    return this.holdsDecimals && this.settings.position === undefined;
  }

  get specifier(): string {
    if (this.usesSiunitx) return `S[table-format=${this.hasSign ? "-" : ""}${this.wholeDigits}.${this.decimals}]`;
    return this.settings.position ?? (this.isNumeric ? "r" : "l");
  }

  get heading(): string {
    return this.asText(this.table.header.names[this.index]!);
  }

  inspect(row: Row): void {
    const found = (this.classifier ??= new Classifier(this.table, this.index)).see(row);
    if (found === "number" && this.isPlain) this.measure(row.text(this.index).trim());
  }

  settle(): void {
    const reading = this.classifier?.reading();
    this.isNumeric = reading?.kind === "number" && reading.isUniform;
    if (!reading || !this.isNumeric) return;
    this.numbers = new NumberColumn(this.table, this.index, reading);
    // A point may mark thousands, and such a number must not be rounded.
    if (this.isPlain && this.withPoint) this.isPlain = this.numbers.parseText(this.withPoint) === "number";
  }

  cell(row: Row): string {
    const text = row.text(this.index);
    if (text === "") return text;
    if (!this.holdsDecimals) return this.escape(text);
    return isMissingCell(row, this.index, this.table.header.reading(this.index).missing)
      ? this.asText(text)
      : this.rounded(text.trim());
  }

  private get holdsDecimals(): boolean {
    return this.isNumeric && this.isPlain && this.withPoint !== undefined && this.numbers!.decimalMark !== ",";
  }

  private measure(number: string): void {
    this.isPlain = PLAIN_NUMBER.test(number);
    if (!this.isPlain) return;
    const [, sign, whole, fraction = ""] = PLAIN_NUMBER.exec(this.rounded(number))!;
    if (number.includes(".")) this.withPoint ??= number;
    this.hasSign ||= sign !== "";
    this.wholeDigits = Math.max(this.wholeDigits, whole!.length);
    this.decimals = Math.max(this.decimals, fraction.length);
  }

  private rounded(number: string): string {
    const { digits } = this.settings;
    if (digits === undefined) return number;
    return (number.startsWith("+") ? "+" : "") + Decimal.of(number).round(digits).toFixed();
  }

  /** Braces keep siunitx from reading text as a number. */
  private asText(text: string): string {
    return this.usesSiunitx ? `{${this.escape(text)}}` : this.escape(text);
  }
}
