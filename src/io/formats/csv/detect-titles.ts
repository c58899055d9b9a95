// Finds where the table starts below title or export lines.
import { looksLikeDate, readNumber } from "../../../core/values/index.js";
import type { Shape, Survey } from "./survey.js";

type Evidence = Pick<Survey, "shapes" | "cells">;

export const MAX_TITLE_LINES = 30;
const TABLE_FENCE = /^\s*```+[ct]sv\s*$/i;
const YEAR = /^(19|20)\d\d$/;
const PHRASE = /\S[ :]/;
const PLAIN_NAME = /^\p{L}[\p{L}\p{N}_ ]*$/u;

function isValue(cell: string): boolean {
  return readNumber(cell) !== undefined || looksLikeDate(cell);
}

/** Whether a record could be a row under that header. */
export function fits(shape: Shape, header: Shape): boolean {
  return !shape.quoteError && shape.width >= header.filled && shape.filled <= header.width;
}

function areNames(cells: readonly string[]): boolean {
  const values = cells.filter(isValue);
  // Statistics often have a field for each year.
  const areYears = values.length > 1 && values[0] !== cells[0] && values.every((cell) => YEAR.test(cell));
  return values.length === 0 || (areYears && new Set(values).size === values.length);
}

/**
 * Whether the cells show that a table starts at `index`, although it has no more records than there are above it. It must
 * not be the end of a list, or of a narrower table, whose last lines happen to hold a separator.
 */
function startsShortTable(survey: Evidence, index: number, widestTitle: number): boolean {
  const { shapes } = survey;
  const header = shapes[index]!;
  const rows = shapes.slice(index + 1);
  if (!rows.every((row) => fits(row, header)) || (header.startsSpaced && widestTitle > 1)) return false;
  const names = survey.cells(header);
  const cells = rows.map((row) => survey.cells(row));
  const holdsValues = (_: string, field: number): boolean => {
    const filled = cells.map((row) => row[field] ?? "").filter((cell) => cell !== "");
    return filled.length > 0 && filled.every(isValue);
  };
  if (names.some(holdsValues)) return true;
  const titles = shapes.slice(0, index).map((title) => survey.cells(title)[0]!);
  return (
    widestTitle === 1 &&
    !header.startsSpaced &&
    titles.length > 1 &&
    titles.every((title) => PHRASE.test(title)) &&
    names.every((name) => PLAIN_NAME.test(name))
  );
}

/** The record after a fence that says it holds a table. Prose above one may have any number of commas. */
function fencedHeader(survey: Evidence): number | undefined {
  const { shapes } = survey;
  for (let index = 1; index < shapes.length && shapes[index]!.linesAbove <= MAX_TITLE_LINES; index++) {
    const above = shapes[index - 1]!;
    if (above.width === 1 && shapes[index]!.filled > 1 && TABLE_FENCE.test(survey.cells(above, true).join("")))
      return index;
  }
  return undefined;
}

/** The index of the header among the survey's shapes. */
export function findHeader(survey: Evidence): number {
  const { shapes } = survey;
  let found = 0;
  // No line is narrower than a one-column table, not even a header whose one name is empty.
  let widestTitle = Math.max(1, shapes[0]?.filled ?? 0);
  for (let index = 1; index < shapes.length && shapes[index]!.linesAbove <= MAX_TITLE_LINES; index++) {
    const header = shapes[index]!;
    if (header.filled <= widestTitle) continue;
    const rows = shapes.slice(index + 1);
    // A spreadsheet pads its titles with separators. But `name,city,` is more likely a header with a nameless field.
    // So is `name,city,,` above a row with remarks in the nameless fields, if most rows have none.
    const namesMostRows = (): boolean =>
      widestTitle > 1 &&
      2 * rows.filter((row) => row.filled <= widestTitle).length > rows.length &&
      areNames(survey.cells(shapes[0]!));
    const couldBeHeader = shapes[0]!.width >= header.filled && (2 * widestTitle > header.filled || namesMostRows());
    const standsApart =
      header.afterBlank || (!couldBeHeader && (rows.length >= index || startsShortTable(survey, index, widestTitle)));
    const headsTable = 2 * rows.filter((row) => fits(row, header)).length >= rows.length;
    if (standsApart && headsTable && !header.quoteError && areNames(survey.cells(header))) found = index;
    widestTitle = header.filled;
  }
  return found || (fencedHeader(survey) ?? 0);
}
