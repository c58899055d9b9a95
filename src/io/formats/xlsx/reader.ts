// Finds the table on a sheet, and streams it.
import { Notes, counted } from "../../../core/diagnostics/index.js";
import { Header, computedField, type Cell, type Field, type RowSource } from "../../../core/table/index.js";
import { refuseUnknownCells } from "../../../core/table/unknown-cells.js";
import type { ReadSetup } from "../contract.js";
import { findHeader, topOfHeader } from "../csv/detect-titles.js";
import type { Shape } from "../csv/survey.js";
import { checkWidth, parseError } from "../records/errors.js";
import type { Records, TextRecord } from "../records/parse.js";
import { streamedTable } from "../records/tables.js";
import { columnName } from "./grid.js";
import { readHead } from "./head.js";
import { SheetParser } from "./sheet-parser.js";
import { sheetRows, type SheetRecord, type SheetRecords } from "./sheet-rows.js";
import { openSheet, type Sheet } from "./workbook.js";

const SAMPLE_ROWS = 1000;
const SAMPLE_SIZE = 2 ** 22;
const EMPTY_RUN = 1000;

function isComment({ options: { commentChar } }: ReadSetup, { cells }: TextRecord): boolean {
  return commentChar !== undefined && cells[0]?.startsWith(commentChar) === true;
}

/** The columns that hold values, from `left` up to `right`. */
class ColumnRange {
  left = Infinity;
  right = 0;

  constructor(
    private readonly setup: ReadSetup,
    rows: readonly TextRecord[],
  ) {
    this.add(rows);
  }

  add(rows: readonly TextRecord[]): void {
    for (const row of rows) {
      if (isComment(this.setup, row)) continue;
      this.left = Math.min(
        this.left,
        row.cells.findIndex((cell) => cell !== null),
      );
      this.right = Math.max(this.right, row.cells.length);
    }
  }
}

async function takeSample(rows: SheetRecords): Promise<{ sample: SheetRecord[]; isComplete: boolean }> {
  const sample: SheetRecord[] = [];
  let size = 0;
  while (sample.length < SAMPLE_ROWS && size < SAMPLE_SIZE) {
    const next = await rows.next();
    if (next.done) return { sample, isComplete: true };
    for (const row of next.value) {
      sample.push(row);
      for (const cell of row.cells) size += 1 + (cell?.length ?? 0);
    }
  }
  return { sample, isComplete: false };
}

/** Drops the titles above the table, by the rules of CSV. */
function withoutTitles(setup: ReadSetup, sample: SheetRecord[]): SheetRecord[] {
  const { skipLines, inputSkipUntilPattern, strict, noInputHeader } = setup.options;
  if (skipLines !== undefined || inputSkipUntilPattern !== undefined || strict || noInputHeader) return sample;
  const rows = sample.filter((row) => !isComment(setup, row));
  const { left, right } = new ColumnRange(setup, rows);
  const shapes = rows.map(({ cells, line }, index): Shape => ({
    start: index,
    linesAbove: line - 1,
    afterBlank: index > 0 && line > rows[index - 1]!.line + 1,
    width: right - left,
    filled: cells.length - left,
    quoteError: undefined,
    hasStrayQuote: false,
    startsSpaced: false,
    spacing: "tight",
  }));
  const texts = (index: number): string[] => rows[index]!.cells.slice(left).map((cell) => cell ?? "");
  const survey = { shapes, cells: ({ start }: Shape) => texts(start) };
  const index = topOfHeader(survey, findHeader(survey), setup.options.headerRows ?? 1);
  if (index === 0) return sample;
  const above = counted(rows[index]!.line - 1, "row");
  setup.notes.note(`skipped ${above} above the header; --skip-lines sets how many`, { file: setup.name });
  return sample.slice(sample.indexOf(rows[index]!));
}

function cellsInRange(setup: ReadSetup, { left, right }: ColumnRange, { cells, line }: TextRecord): readonly Cell[] {
  if (left === 0 && cells.length <= right) return cells;
  const outside = cells.findIndex((cell, column) => cell && (column < left || column >= right));
  if (outside < 0) return cells.slice(left, right);
  const message = `the cell ${columnName(outside)}${line} lies outside the table`;
  throw parseError(setup, line, message, "give its column a name in the header, or clear it");
}

async function* tableRecords(
  setup: ReadSetup,
  span: ColumnRange,
  sample: readonly TextRecord[],
  rest: Records,
  rowsLine: number,
): Records {
  const { name: file, options, notes } = setup;
  let above: number | undefined;
  let isFirst = true;
  for (let rows: readonly TextRecord[] | undefined = sample; rows; rows = (await rest.next()).value) {
    const run: TextRecord[] = [];
    for (const row of rows) {
      for (let line = (above ?? row.line) + 1; line < row.line && !isFirst; line++) {
        if (!options.keepEmptyRows && !options.strict)
          notes.note("skipped an empty row; --keep-empty-rows keeps it", { file, line });
        else if (run.push({ cells: [], line }) >= EMPTY_RUN) yield run.splice(0);
      }
      above = Math.max(row.line, rowsLine - 1);
      if (isComment(setup, row)) continue;
      let cells = cellsInRange(setup, span, row);
      // The first record gives the table its width.
      if (isFirst) cells = Array.from({ length: span.right - span.left }, (_, index) => cells[index] ?? null);
      if (isFirst && !options.noInputHeader) refuseUnknownCells(Buffer.from(cells.join()));
      isFirst = false;
      run.push({ cells, line: row.line });
    }
    if (run.length > 0) yield run;
  }
}

/** Stored numbers have a decimal point. A column is text if the first rows have nothing else in it. */
function storedFields({ names }: Header, left: number, rows: readonly SheetRecord[]): Field[] {
  const typed = new Set(rows.flatMap((row) => row.typed));
  return names.map((name, index) => {
    const isText = !typed.has(left + index) && rows.some(({ cells }) => cells[left + index]);
    return isText ? { name, storedAs: "text", isRespelled: true } : { ...computedField(name), isRespelled: true };
  });
}

/** Whether rows of labels are left out, which replacing the workbook with its table would lose. */
export async function hasLabelRows(given: ReadSetup, sheet: Sheet): Promise<boolean> {
  const setup = { ...given, notes: new Notes() };
  const { sample } = await takeSample(sheetRows(sheet, new SheetParser(sheet)));
  const rows = withoutTitles(setup, sample);
  return readHead(setup, rows, new ColumnRange(setup, rows).left).records.length < rows.length;
}

export interface SheetTable extends RowSource {
  /** The column of the first field. */
  readonly left: number;
}

/** The table in rows of text that are laid out like a sheet. `hasNames` tells whether the first is marked as a header. */
export async function gridTable(setup: ReadSetup, rows: SheetRecords, hasNames: () => boolean): Promise<RowSource> {
  const untitled = withoutTitles(setup, (await takeSample(rows)).sample).filter((row) => !isComment(setup, row));
  const span = new ColumnRange(setup, untitled);
  const options = { ...setup.options, inputHeader: setup.options.inputHeader || hasNames() };
  const { records, hasHeader, rowsLine } = readHead({ ...setup, options }, untitled, span.left);
  return streamedTable(
    setup,
    tableRecords(setup, span, records, rows, rowsLine),
    hasHeader ? "first record" : "numbered",
  );
}

export async function openXlsx(setup: ReadSetup): Promise<RowSource> {
  return openTable(setup, await openSheet(setup));
}

export async function openTable(setup: ReadSetup, sheet: Sheet): Promise<SheetTable> {
  const parser = new SheetParser(sheet);
  const rows = sheetRows(sheet, parser);
  const { sample, isComplete } = await takeSample(rows);
  const untitled = withoutTitles(setup, sample).filter((row) => !isComment(setup, row));
  const span = new ColumnRange(setup, untitled);
  const { declaredColumns: declared } = parser;
  if (!isComplete && declared && (declared.left < span.left || declared.right > span.right)) {
    // A column without a name may have its first value far down, and only a separate pass can find it.
    const sampled = sample.at(-1)!.line;
    for await (const run of sheetRows(sheet, new SheetParser(sheet)))
      span.add(run.filter(({ line }) => line > sampled));
  }
  checkWidth(setup, span.right - span.left, untitled[0]?.line);
  const { records: start, hasHeader, rowsLine } = readHead(setup, untitled, span.left);
  const records = tableRecords(setup, span, start, rows, rowsLine);
  const table = await streamedTable(setup, records, hasHeader ? "first record" : "numbered");
  const { header } = table;
  const body = start.slice(table.hasHeader ? 1 : 0);
  return {
    ...table,
    left: span.left,
    header: new Header(storedFields(header, span.left, body), header.file, header.line),
  };
}
