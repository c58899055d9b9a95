// A column's type, from all its cells that are not missing.
import { quoted, type CsvuError, type Place } from "../diagnostics/index.js";
import { bytes } from "../kernel/index.js";
import type { ColumnType, DeclaredType, Row, Table } from "../table/index.js";
import { DateColumn } from "./date-column.js";
import { isMissingCell } from "./missing-cell.js";
import { NumberColumn } from "./number-column.js";
import { isIpAddress, isCode } from "./number-syntax.js";

/** What a cell is, if all before it were the same; otherwise `string`. */
type CellKind = "missing" | "number" | "date" | "boolean" | "string";

export const DECLARED_AS = {
  string: "string",
  int: "integer",
  float: "number",
  bool: "boolean",
  date: "date",
  datetime: "datetime",
} as const;

const BOOLEAN = /^\s*(?:true|false)\s*$/i;
/** As in +49 30 1234. */
const PHONE = /^\s*\+[\d\s]+$/;
const ONE = 0x31;

/** Finds the type of one field. Call `see` with every row. */
export class TypeFinder {
  /** After `see`, these hold the cell's value if it is of their kind. */
  readonly numbers: NumberColumn;
  readonly dates: DateColumn;
  private kind: CellKind = "missing";
  private hasDecimals = false;
  private hasTime = false;
  /** The error for the first cell that can be read only with an option. */
  private doubt: CsvuError | undefined;
  private cellCount = 0;
  private numberCount = 0;
  private firstOther: (Place & { readonly text: string }) | undefined;
  private onlyDates = true;
  private onlyNumbers = true;
  private readonly declared: DeclaredType | undefined;

  constructor(
    private readonly table: Table,
    readonly index: number,
  ) {
    this.numbers = new NumberColumn(table, index);
    this.dates = new DateColumn(table, index);
    this.declared = table.declaredTypes?.[index];
    this.hasDecimals = this.declared === "float";
    this.hasTime = this.declared === "datetime";
  }

  /** The type of the cells so far. */
  get type(): ColumnType {
    if (this.kind === "missing" && this.declared) return DECLARED_AS[this.declared];
    if (this.kind === "number") return this.hasDecimals ? "number" : "integer";
    if (this.kind === "date") return this.hasTime ? "datetime" : "date";
    return this.kind === "boolean" ? "boolean" : "string";
  }

  see(row: Row): CellKind {
    if (isMissingCell(row, this.index)) return "missing";
    const kind = this.declared === "string" ? "string" : this.kindOf(row);
    if (kind !== this.kind) this.kind = this.cellCount === 0 ? kind : "string";
    this.cellCount++;
    return this.kind;
  }

  /** Names the option, if one would make this a column of numbers or dates, and says whether it did. */
  noteMissingOption(): boolean {
    const { doubt } = this;
    if (!doubt || !(this.onlyNumbers || this.onlyDates)) return false;
    this.table.notes.note(`${this.takenAsText}, since ${doubt.message}`, doubt);
    return true;
  }

  /** Says why a column that nearly holds numbers or dates is one of strings. */
  noteWhyString(): void {
    const { firstOther } = this;
    if (this.noteMissingOption() || !firstOther || 2 * this.numberCount <= this.cellCount) return;
    const reason = `most of its cells are numbers, but ${quoted(firstOther.text)} is not`;
    this.table.notes.note(`${this.takenAsText}: ${reason}`, firstOther);
  }

  private get takenAsText(): string {
    return `field ${quoted(this.numbers.name)} is taken as text`;
  }

  private kindOf(row: Row): CellKind {
    // No text is both a date and a number, so a column of dates is not parsed as numbers too.
    const wasDates = this.onlyDates && this.cellCount > 0;
    const asDate = wasDates ? this.asDate(row) : undefined;
    if (asDate) return asDate;
    const asNumber = this.asNumber(row);
    if (asNumber) {
      this.onlyDates = false;
      return asNumber;
    }
    this.onlyNumbers = false;
    this.firstOther ??= { text: row.ownText(this.index), file: row.file, line: row.line };
    const asFirstDate = this.onlyDates ? this.asDate(row) : undefined;
    return asFirstDate ?? (this.kind !== "string" && BOOLEAN.test(row.text(this.index)) ? "boolean" : "string");
  }

  private asNumber(row: Row): CellKind | undefined {
    const { numbers } = this;
    const kind = numbers.parse(row);
    if (kind === "text" || (!this.declared && this.isCode(row))) return undefined;
    this.numberCount++;
    if (kind === "unclear") {
      this.doubt ??= numbers.error(row);
      return "string";
    }
    this.hasDecimals ||= numbers.scale > 0;
    return "number";
  }

  private asDate(row: Row): CellKind | undefined {
    const kind = this.dates.parse(row);
    if (kind === "text") {
      this.onlyDates = false;
      return undefined;
    }
    if (kind === "unclear") {
      this.doubt ??= this.dates.error(row);
      return "string";
    }
    this.hasTime ||= this.dates.value!.hasTime;
    return "date";
  }

  private isCode(row: Row): boolean {
    const start = row.start(this.index);
    if ((bytes[start]! - ONE) >>> 0 < 9 && row.end(this.index) - start < 15) return false;
    const text = row.text(this.index);
    return isCode(text) || PHONE.test(text) || isIpAddress(text);
  }
}
