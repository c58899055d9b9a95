// Works out what a table's first lines are: names, a row, or names with labels under them.
import { CsvuError, counted, type Place } from "../../../core/diagnostics/index.js";
import { looseName } from "../../../core/table/index.js";
import { countLabelRows } from "./detect-labels.js";
import { MAX_TITLE_LINES, topOfHeader } from "./detect-titles.js";
import type { Dialect } from "./dialect.js";
import { ROWS_JUDGED, areDistinct, areNames, holdsValue, isFirstRow, isValue } from "./header-cells.js";
import { namedValueColumns, type Cells } from "./header-cells.js";
import { Survey, type Shape, type Window } from "./survey.js";

export interface Head {
  readonly hasHeader: boolean;
  /** Whether the header leaves out the name of the first field, as R does above its row names. */
  readonly lacksFirstName: boolean;
  /** The rows of labels or units under the header. */
  readonly labelRows: number;
}

export const PLAIN_HEAD: Head = { hasHeader: true, lacksFirstName: false, labelRows: 0 };

export const NO_HEADER_NOTE =
  "the first line is data, so the fields are field1, field2, ...; --header takes it for names";

export function labelsNote(rows: number): string {
  const options = `--header-rows ${rows + 1} joins them to the names, and --keep-all-rows keeps them`;
  return `${counted(rows, "row")} of labels or units under the header left out; ${options}`;
}

export function shortHeaderError(found: number, headerRows: number, place: Place): CsvuError {
  const message = `the input ends after ${found} of the header's ${headerRows} lines`;
  return new CsvuError(message, { code: "parse", ...place, hint: "give --header-rows a smaller number" });
}

/** The first records of a table under its dialect. */
export class TableTop {
  constructor(
    private readonly window: Window,
    private readonly dialect: Dialect,
  ) {}

  /** `linesAbove` counts from the start of the window. */
  head(linesAbove: number, mayBeData: boolean, mayHaveLabels: boolean): Head {
    const start = this.from(linesAbove, 2);
    const [first, second] = start.shapes;
    if (!first || first.isCut || first.quoteError) return PLAIN_HEAD;
    const names = start.survey.cells(first);
    if (second?.width === first.width + 1 && this.isRHeader(linesAbove)) return { ...PLAIN_HEAD, lacksFirstName: true };
    // A clean file is settled by its first two lines.
    const isInDoubt = mayBeData && !areNames(names);
    const isWordy = mayHaveLabels && second !== undefined && !holdsValue(start.survey.cells(second));
    if (!isInDoubt && !isWordy) return PLAIN_HEAD;

    const { survey, shapes } = this.from(linesAbove, ROWS_JUDGED + 1);
    const below = shapes.slice(1);
    const rows = below.map((shape) => survey.cells(shape));
    const full = rows.filter((row) => 2 * row.length > first.filled);
    if (isInDoubt && isFirstRow(names, full) && !hasMarkedNames(survey, first, below))
      return { ...PLAIN_HEAD, hasHeader: false };
    return isWordy ? { ...PLAIN_HEAD, labelRows: countLabelRows(names, rows) } : PLAIN_HEAD;
  }

  /** Whether the first line, which was taken for a title, is R's header above one column of text. */
  startsWithRHeader(): boolean {
    const { survey, shapes } = this.from(0, ROWS_JUDGED + 1);
    const [names, first, ...rows] = shapes.map((shape) => survey.cells(shape));
    if (!first || /\s/.test(names!.join("")) || shapes[1]!.afterBlank) return false;
    return namedValueColumns(first, rows).length === 0 && this.isRHeader(0);
  }

  /** The number of lines above a header of several rows, of which one has `linesAbove`. */
  topOfHeader(linesAbove: number, headerRows: number): number {
    const survey = new Survey(this.window, this.dialect, linesAbove + headerRows);
    const index = survey.shapes.findIndex((shape) => shape.linesAbove >= linesAbove);
    return survey.shapes[topOfHeader(survey, index, headerRows)]?.linesAbove ?? linesAbove;
  }

  /** The number of lines above a later one that could be a header with this name. */
  linesAboveName(name: string, linesAbove: number): number | undefined {
    const { survey, shapes } = this.from(linesAbove, MAX_TITLE_LINES);
    const holdsName = (cells: Cells): boolean =>
      cells.some((cell) => looseName(cell) === looseName(name)) && 2 * cells.filter(isValue).length < cells.length;
    return shapes.find((shape) => shape.linesAbove < MAX_TITLE_LINES && holdsName(survey.cells(shape)))?.linesAbove;
  }

  private isRHeader(linesAbove: number): boolean {
    const { survey, shapes } = this.from(linesAbove, Infinity);
    const [header, ...rows] = shapes;
    const width = header!.width + 1;
    if (survey.cells(header!, true).length > 0 || !areNames(survey.cells(header!))) return false;
    if (!rows.every((row) => row.width === width) || !rows.some((row) => row.filled === width)) return false;
    return areDistinct(rows.map((row) => survey.cells(row)[0]!));
  }

  private from(linesAbove: number, records: number): { survey: Survey; shapes: Shape[] } {
    const survey = new Survey(this.window, this.dialect, linesAbove + records);
    return { survey, shapes: survey.shapes.filter((shape) => shape.linesAbove >= linesAbove).slice(0, records) };
  }
}

/** Quotes around every value of the first line, where the rows have theirs bare, mark names. */
function hasMarkedNames(survey: Survey, first: Shape, rows: readonly Shape[]): boolean {
  const hasBareValue = (shape: Shape): boolean => holdsValue(survey.cells(shape, true));
  const isNeedless = (cell: string): boolean => isValue(cell) && !cell.includes(survey.dialect.separator);
  return !hasBareValue(first) && survey.cells(first).some(isNeedless) && rows.some(hasBareValue);
}

/** Joins the rows of a header. An empty upper cell repeats the one on its left, where the cell under it has text. */
export function joinedNames(rows: readonly Cells[], width: number): string[] {
  const spans = rows.map(() => "");
  return Array.from({ length: width }, (_, field) => {
    const own = rows.map((row) => (row[field] ?? "").trim());
    const parts = own.map((text, level) => {
      // A new name higher up ends the spans under it.
      if (text !== "" || own.slice(0, level).some(Boolean)) return (spans[level] = text);
      return own.slice(level + 1).some(Boolean) ? spans[level]! : (spans[level] = "");
    });
    return parts.filter(Boolean).join(" ");
  });
}
