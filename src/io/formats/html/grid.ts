// Places the cells of a table in rows and columns. As in a merged range, a span has its value in its first cell.
import type { Cell } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, checkWidth } from "../records/errors.js";
import type { SheetRecord } from "../xlsx/sheet-rows.js";
import { CellText } from "./cell-text.js";
import type { Attributes } from "./tags.js";

/** Browsers take a wider span for this. */
const MAX_COLSPAN = 1000;

export class Grid {
  /** Finished rows, for the caller to take. Those without a value are left out, but count as lines. */
  readonly rows: SheetRecord[] = [];
  /** Whether the markup says that the first row with a value holds names. */
  startsWithNames: boolean | undefined;
  /** How many rows of the `thead` hold several names. */
  nameRows = 0;
  cell: CellText | undefined;
  private row: Cell[] | undefined;
  private line = 0;
  private size = 0;
  private column = 0;
  private nextColumn = 0;
  private isHeading = false;
  private hasData = false;
  private section = "tbody";
  private rowsStarted = 0;
  /** By column, the last row that a span from above covers. */
  private coveredUntil: number[] = [];
  /** A footer may be written before the body, and is shown after it. */
  private readonly footer: Cell[][] = [];

  constructor(private readonly setup: ReadSetup) {}

  startSection(name: string): void {
    this.endRow();
    this.section = name;
    this.coveredUntil = [];
  }

  startRow(): void {
    this.endRow();
    this.row = [];
    this.rowsStarted++;
    this.nextColumn = 0;
    this.hasData = false;
    // The footer is held, so all of it counts as one record.
    if (this.section !== "tfoot") this.size = 0;
  }

  startCell(name: string, attributes: Attributes): void {
    this.endCell();
    if (!this.row) this.startRow();
    const { coveredUntil, rowsStarted } = this;
    for (this.column = this.nextColumn; (coveredUntil[this.column] ?? 0) >= rowsStarted;) this.column++;
    const [columns, rows] = [parseInt(attributes.get("colspan") ?? "1"), parseInt(attributes.get("rowspan") ?? "1")];
    checkWidth(this.setup, this.column + 1, this.line + 1);
    this.nextColumn = this.column + (columns > 0 ? Math.min(columns, MAX_COLSPAN) : 1);
    // A span of 0 rows reaches to the end of the section.
    for (let at = this.column; at < this.nextColumn && (rows > 1 || rows === 0); at++)
      coveredUntil[at] = rows === 0 ? Infinity : rowsStarted + rows - 1;
    this.isHeading = name === "th";
    this.hasData ||= !this.isHeading && this.section !== "thead";
    this.cell = new CellText();
  }

  addText(text: string, keepsSpace: boolean): void {
    if (!this.cell) return;
    this.count(text.length);
    this.cell.add(text, keepsSpace);
  }

  endCell(): void {
    const { row, column } = this;
    const text = this.cell?.toString();
    this.cell = undefined;
    // An empty heading still makes a column.
    if (!row || text === undefined || (text === "" && !this.isHeading)) return;
    this.count(column + 1 - row.length);
    while (row.length < column) row.push(null);
    row.push(this.setup.options.trim ? text.trim() : text);
  }

  endRow(): void {
    this.endCell();
    const { row } = this;
    this.row = undefined;
    if (!row) return;
    if (this.section === "tfoot") this.footer.push(row);
    // A heading without text, such as a row of filter boxes, is no row of the table.
    else if (this.section !== "thead" || row.some(Boolean)) this.emit(row);
  }

  end(): void {
    this.endRow();
    for (const row of this.footer.splice(0)) this.emit(row);
  }

  private count(size: number): void {
    checkSize(this.setup, (this.size += size), this.line + 1);
  }

  private emit(cells: Cell[]): void {
    this.line++;
    if (!cells.some(Boolean)) return;
    if (this.section === "thead" && cells.filter(Boolean).length > 1) this.nameRows++;
    this.startsWithNames ??= !this.hasData;
    this.rows.push({ cells, line: this.line, typed: [] });
  }
}
