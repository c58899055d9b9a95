// Turns the XML events of a sheet into rows.
import { quoted, type CsvuError } from "../../../core/diagnostics/index.js";
import { unknownCell } from "../../../core/table/unknown-cells.js";
import type { Attributes, XmlHandler } from "../../../support/xml/index.js";
import { checkSize } from "../records/errors.js";
import { unescaped } from "./escapes.js";
import { MAX_COLUMNS, columnName, columnOf } from "./grid.js";
import { GENERAL, numberText } from "./number-formats.js";
import { damaged } from "./parts.js";
import { isStringPiece } from "./shared-strings.js";
import type { Sheet } from "./workbook.js";

/** The cells of a row that have a value. To keep it small, gaps are not filled and strings are not looked up. */
export interface SparseRow {
  readonly line: number;
  readonly columns: number[];
  /** A number is the index of a shared string. */
  readonly values: (string | number)[];
  /** The columns whose cells are stored as numbers, dates or booleans. */
  readonly typed: number[];
}

const BOOLEANS = new Map([
  ["0", "false"],
  ["1", "true"],
  ["false", "false"],
  ["true", "true"],
]);

export class SheetParser implements XmlHandler {
  /** Finished rows, for the caller to take. Those without a value are left out. */
  readonly rows: SparseRow[] = [];
  /** The columns that the sheet says it uses. Coloured empty cells count, and some programs get it wrong. */
  declaredColumns: { readonly left: number; readonly right: number } | undefined;
  private row: SparseRow = { line: 0, columns: [], values: [], typed: [] };
  private size = 0;
  private column = -1;
  private cell: Attributes | undefined;
  private stored: string | undefined;
  private hasFormula = false;
  private isValue = false;

  constructor(private readonly sheet: Sheet) {}

  open(name: string, attributes: Attributes, parent: string | undefined): void {
    if (this.cell) {
      this.isValue = name === "v" || isStringPiece(name, parent);
      if (this.isValue) this.stored ??= "";
      else if (name === "f") this.hasFormula = true;
    } else if (name === "c" && parent === "row") this.startCell(attributes);
    else if (name === "row" && parent === "sheetData") this.startRow(attributes.r);
    else if (name === "dimension") {
      const [from = "", to = from] = (attributes.ref ?? "").split(":");
      this.declaredColumns = { left: columnOf(from), right: columnOf(to) + 1 };
    } else if (parent === undefined && name !== "worksheet") {
      throw damaged(this.sheet.parts.setup, `${quoted(this.sheet.path)} is not a sheet`);
    }
  }

  text(text: string): void {
    if (!this.isValue) return;
    this.stored += text;
    checkSize(this.sheet.parts.setup, (this.size += text.length), this.row.line);
  }

  close(name: string): void {
    this.isValue = false;
    if (name === "c" && this.cell) {
      const value = this.value(this.cell);
      const { t: type = "n" } = this.cell;
      this.cell = undefined;
      if (value === undefined) return;
      this.row.columns.push(this.column);
      this.row.values.push(value);
      if (type === "n" || type === "b" || type === "d") this.row.typed.push(this.column);
    } else if (name === "row" && this.row.values.length > 0) {
      this.rows.push(this.row);
      this.row = { line: this.row.line, columns: [], values: [], typed: [] };
    }
  }

  private startRow(number: string | undefined): void {
    const line = number === undefined ? this.row.line + 1 : Number(number);
    // LibreOffice can go past Excel's last row, as far as this.
    if (!(Number.isInteger(line) && line > this.row.line && line <= 2 ** 24))
      throw damaged(this.sheet.parts.setup, `the row ${quoted(String(number ?? line))} is out of place`);
    this.row = { line, columns: [], values: [], typed: [] };
    this.column = -1;
    this.size = 0;
  }

  private startCell(attributes: Attributes): void {
    const column = attributes.r === undefined ? this.column + 1 : columnOf(attributes.r);
    if (column <= this.column || column >= MAX_COLUMNS)
      throw damaged(this.sheet.parts.setup, `the cell ${quoted(attributes.r ?? "")} is out of place`, this.row.line);
    this.column = column;
    this.cell = attributes;
    this.stored = undefined;
    this.hasFormula = false;
  }

  private value({ t: type = "n", s: style }: Attributes): string | number | undefined {
    const { stored, sheet } = this;
    if (!stored) {
      if (this.hasFormula && (stored === undefined || type !== "str")) return this.uncalculated();
      return type === "inlineStr" ? stored : undefined;
    }
    switch (type) {
      case "n": {
        const format = style === undefined ? (sheet.formats[0] ?? GENERAL) : sheet.formats[Number(style)];
        if (!format && style !== "0") throw this.cellError("has a style that is missing");
        return numberText(stored, format ?? GENERAL, sheet.from1904) ?? this.refuse(stored, "number");
      }
      case "s":
        return sheet.strings.has(Number(stored)) ? Number(stored) : this.refuse(stored, "known string");
      case "b":
        return BOOLEANS.get(stored.trim()) ?? this.refuse(stored, "boolean");
      case "d":
        return sheet.formats[Number(style)]?.time === "date" ? stored.replace(/T00:00:00(\.0+)?Z?$/, "") : stored;
      default:
        return unescaped(stored);
    }
  }

  private get reference(): string {
    return columnName(this.column) + this.row.line;
  }

  private uncalculated(): string {
    return unknownCell({
      message: `the formula in ${this.reference} has no stored result`,
      code: "parse",
      file: this.sheet.parts.setup.name,
      line: this.row.line,
      hint: "open the workbook in a spreadsheet program and save it",
    });
  }

  private cellError(cause: string): CsvuError {
    return damaged(this.sheet.parts.setup, `the cell ${this.reference} ${cause}`, this.row.line);
  }

  private refuse(stored: string, kind: string): never {
    throw this.cellError(`holds ${quoted(stored)}, which is not a ${kind}`);
  }
}
