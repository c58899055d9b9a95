import type { Row, Table } from "../../core/table/index.js";
import { Decimal, NumberColumn, isMissing } from "../../core/values/index.js";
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

/** One field as a LaTeX column. It is treated as text until `inspect` has seen its cells. */
export class Column {
  private kind: "empty" | "plain" | "number" | "text" = "empty";
  private numbers: NumberColumn | undefined;
  private hasPoint = false;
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
    return this.settings.position ?? (this.kind === "plain" || this.kind === "number" ? "r" : "l");
  }

  get heading(): string {
    return this.asText(this.table.header.names[this.index]!);
  }

  inspect(row: Row): void {
    if (this.kind === "text") return;
    const found = (this.numbers ??= new NumberColumn(this.table, this.index)).parse(row);
    if (found === "text") this.kind = "text";
    else if (found !== "missing" && this.kind !== "number") this.measure(row.text(this.index).trim());
  }

  cell(row: Row): string {
    const text = row.text(this.index);
    if (text === "") return text;
    if (!this.holdsDecimals) return this.escape(text);
    return isMissing(text) ? this.asText(text) : this.rounded(text.trim());
  }

  private get holdsDecimals(): boolean {
    return this.kind === "plain" && this.hasPoint && this.numbers!.decimalMark !== ",";
  }

  private measure(number: string): void {
    this.kind = PLAIN_NUMBER.test(number) ? "plain" : "number";
    if (this.kind !== "plain") return;
    const [, sign, whole, fraction = ""] = PLAIN_NUMBER.exec(this.rounded(number))!;
    this.hasPoint ||= number.includes(".");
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
