// csvu quotes every name of a header that would be misread, while its rows keep the fewest quotes. Exports that quote
// their first line quote the others too, so this spelling settles the layout.
import { CellEncoder } from "./cell-encoder.js";
import { RFC_4180, type Dialect } from "./dialect.js";
import { ROWS_JUDGED, areNames, isFirstRow } from "./header-cells.js";
import { Survey, type Shape, type Window } from "./survey.js";

const QUOTE = 0x22;
const RECORDS_JUDGED = 80;

export interface MarkedHeader {
  readonly dialect: Dialect;
  /** A blank line follows it. That is the mark where quotes cannot be one, and no row is then the header again. */
  readonly standsApart: boolean;
}

/** The separator after the quoted cell at `start`. A table of one column counts as comma-separated. */
function separatorAfter(data: Buffer, start: number): string | undefined {
  let at = start;
  while (at >= 0 && data[at] === QUOTE) at = data.indexOf(QUOTE, at + 1) + 1 || -1;
  const next = at > start ? data.toString("latin1", at, at + 1) : "";
  return /[\r\n]/.test(next) ? "," : /[,;\t|~]/.exec(next)?.[0];
}

function needsQuotes(cell: string, separator: string): boolean {
  return cell.includes(separator) || /["\r\n]/.test(cell);
}

/** Whether a row has quotes where csvu writes them, and nowhere else. */
function hasFewestQuotes(survey: Survey, shape: Shape): boolean {
  const cells = survey.cells(shape);
  const bare = new Set(survey.cells(shape, true));
  return cells.every((cell, index) => {
    if (index === 0 && CellEncoder.isAmbiguousRecord(cells)) return cells.length > 1 || bare.size === 0;
    if (cell === "" || CellEncoder.looksLikePadding(cell, index, cells.length)) return true;
    return bare.has(cell) || needsQuotes(cell, survey.dialect.separator);
  });
}

function repeats(survey: Survey, row: Shape, names: readonly string[]): boolean {
  return survey.cells(row).every((cell, index) => cell === names[index]);
}

/**
 * Where every cell has quotes, only a blank line can mark the header. Titles have one too, so it counts only between
 * lines of like values or above a repeat of the names, and not where the last line has one as well.
 */
function blankLineMarks(survey: Survey, names: string[], rows: readonly Shape[], { data, atEnd }: Window): boolean {
  if (!rows[0]?.afterBlank || (atEnd && !/"\r?\n$/.test(data.toString("latin1", data.length - 3)))) return false;
  const judged = rows.slice(0, ROWS_JUDGED);
  if (judged.some((row) => survey.cells(row, true).length > 0)) return false;
  const cells = judged.map((row) => survey.cells(row));
  return (!areNames(names) && isFirstRow(names, cells)) || rows.some((row) => repeats(survey, row, names));
}

function markedIn(survey: Survey, window: Window): MarkedHeader | undefined {
  const { data } = window;
  const { dialect, shapes } = survey;
  const [header, ...rows] = shapes;
  const isWhole = (shape: Shape): boolean => shape.width === header!.width && !shape.quoteError && !shape.hasStrayQuote;
  if (!header || !shapes.every(isWhole) || survey.cells(header, true).length > 0) return undefined;
  if (rows.slice(1).some((row) => row.afterBlank)) return undefined;
  const names = survey.cells(header);
  if (blankLineMarks(survey, names, rows, window)) return { dialect, standsApart: true };
  const isRepeat = (row: Shape): boolean => repeats(survey, row, names);
  if (!rows.every((row) => hasFewestQuotes(survey, row) || isRepeat(row))) return undefined;

  const quotesShow = rows.length > 0 && !names.every((name) => needsQuotes(name, dialect.separator));
  const standsApart = rows[0]?.afterBlank ?? /"(\r?\n)\1$/.test(data.toString("latin1", Math.max(0, data.length - 5)));
  const isMarked = standsApart ? !quotesShow || rows.some(isRepeat) : quotesShow && !rows.every(isRepeat);
  return isMarked ? { dialect, standsApart } : undefined;
}

export function findMarkedHeader(window: Window): MarkedHeader | undefined {
  const start = window.comment ? new Survey(window, RFC_4180, 1).shapes[0]?.start : 0;
  const separator = start === undefined ? undefined : separatorAfter(window.data, start);
  if (separator === undefined) return undefined;
  const dialect = { ...RFC_4180, separator };
  // Most files with quoted names quote their first row too, which spares the reading of the rest.
  const top = new Survey(window, dialect, 2);
  const [header, row] = top.shapes;
  if (!header || (row && !row.afterBlank && !hasFewestQuotes(top, row) && top.cells(row)[0] !== top.cells(header)[0]))
    return undefined;
  const hasLaterQuote = row !== undefined && window.data.includes(QUOTE, row.start);
  return markedIn(new Survey(window, dialect, hasLaterQuote ? Infinity : RECORDS_JUDGED), window);
}
