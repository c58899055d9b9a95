// Finds where the table starts below title or account lines.
import { ROWS_JUDGED, areDistinct, areNames, isLikeRows, isValue } from "./header-cells.js";
import { columnKind, isWord, namedValueColumns, valueKind, type Cells } from "./header-cells.js";
import type { Shape, Survey } from "./survey.js";

type Evidence = Pick<Survey, "shapes" | "cells">;

export const MAX_TITLE_LINES = 30;
/** More lines than this that are as wide as the table are a table themselves. */
const MAX_WIDE_TITLES = 2;
const TABLE_FENCE = /^\s*```+[ct]sv\s*$/i;
const PHRASE = /\S[ :：]/;
const PLAIN_NAME = /^\p{L}[\p{L}\p{N}_ ]*$/u;
/** A label with its colon, or the number of an account or a card. */
const ACCOUNT_DETAIL = /[:：](?:\s|$)|\d{5}|\d{4}[ *-]+[\d*]{4}|[*xX]{3}[ -]?\d/;
const OTHER_SEPARATOR = /[;\t|]|,(?! )/;

/** Whether a record could be a row under that header. */
export function fits(shape: Shape, header: Shape): boolean {
  return !shape.quoteError && shape.width >= header.filled && shape.filled <= header.width;
}

/** A record that may be the table's first, and what stands above and below it. */
class Start {
  private readonly shape: Shape;
  private readonly cells: Cells;
  private readonly titles: readonly Shape[];
  private readonly below: readonly Shape[];
  private readonly fitting: readonly Shape[];
  private readonly widestTitle: number;
  private decoded: Cells[] | undefined;

  /** `rival` is the record that is the table's first if this one is not. */
  constructor(
    private readonly survey: Evidence,
    index: number,
    private readonly rival: number,
  ) {
    const shape = (this.shape = survey.shapes[index]!);
    this.cells = survey.cells(shape);
    this.titles = survey.shapes.slice(0, index);
    this.below = survey.shapes.slice(index + 1);
    this.fitting = this.below.filter((row) => fits(row, shape));
    this.widestTitle = Math.max(1, ...this.titles.map(({ filled }) => filled));
  }

  isHeader(): boolean {
    const { shape, below, fitting } = this;
    const isDayOverNumbers = (cell: string, field: number): boolean =>
      !isValue(cell) || (valueKind(cell) === "date" && columnKind(this.rows, field) === "number");
    if (shape.quoteError || !(areNames(this.cells) || this.cells.every(isDayOverNumbers))) return false;
    const isWidest = shape.filled > this.widestTitle;
    // A remark in a last cell of its own is no header.
    if (below.length === 0 && this.cells.filter(Boolean).length < 2) return false;
    const named = namedValueColumns(this.cells, this.rows);
    // A short statement may have more closing lines than rows.
    const hasDatedRows = named.includes("date") && named.includes("number") && below[0] === fitting[0];
    const headsRows =
      2 * fitting.length >= below.length || (hasDatedRows && below.every((row) => row.filled <= shape.width));
    if (!headsRows) return false;
    if (!isWidest) return named.length > 0 && this.followsWideTitles(named);
    if (named.length === 0) return this.headsText();
    if (!named.includes("date") && this.rivalHasRows(1)) return false;
    return shape.afterBlank || !(this.rivalHasNamelessFields() || this.endsProse());
  }

  /** Whether the table has no header and starts here. A header with too few names must not pass for its title. */
  isFirstRow(): boolean {
    const { shape, cells, titles } = this;
    if (shape.quoteError || shape.startsSpaced || 2 * this.fitting.length < this.below.length) return false;
    const isUnderOneWider = titles.length === 1 && titles[0]!.filled > shape.width && this.below.length > 0;
    if (shape.filled <= this.widestTitle && !shape.afterBlank && !isUnderOneWider) return false;
    if (areNames(cells) || !isLikeRows(cells, this.rows) || this.rivalHasRows()) return false;
    const isDated = cells.some((cell) => valueKind(cell) === "date");
    if (!isDated && (shape.filled < 3 || this.widestTitle > 1)) return false;
    return titles.every((title) => this.isTitleAboveRows(title, isDated));
  }

  private isTitleAboveRows(title: Shape, isDated: boolean): boolean {
    const { shape, cells } = this;
    const texts = this.survey.cells(title);
    const first = texts[0] ?? "";
    const isLabelled = /[:：]\s*$/.test(first);
    if (!isLabelled && texts.some((text, at) => isValue(text) && valueKind(text) === valueKind(cells[at] ?? "")))
      return false;
    if (title.filled >= shape.filled) return title.width !== shape.width && !areNames(texts);
    if (title.filled > 1) {
      if (title.width === shape.width && !isLabelled && !shape.afterBlank) return false;
      return !this.couldBeHeader(title) || (shape.afterBlank && 2 * title.filled <= shape.filled);
    }
    if (OTHER_SEPARATOR.test(first)) return false;
    if (title !== this.titles[0] || shape.afterBlank || PHRASE.test(first)) return true;
    return isDated && shape.filled > 2 && title.width === 1;
  }

  private get rows(): Cells[] {
    return (this.decoded ??= this.fitting.slice(0, ROWS_JUDGED).map((row) => this.survey.cells(row)));
  }

  /** Several names, and neither an account's details nor a sentence with commas. */
  private couldBeHeader(title: Shape): boolean {
    if (title.filled < 2 || (title.startsSpaced && !this.shape.startsSpaced)) return false;
    const cells = this.survey.cells(title);
    return areNames(cells) && !cells.some((cell) => ACCOUNT_DETAIL.test(cell));
  }

  /** Whether the lines above are a header and rows of values, so that this line is more likely a footer or a long row. */
  private rivalHasRows(fieldsJudged = Infinity): boolean {
    const [header, ...rest] = this.titles.slice(this.rival);
    if (!this.couldBeHeader(header!)) return false;
    const rows = rest.map((row) => this.survey.cells(row)).filter((row) => row.some(Boolean));
    const holdsOneKind = (name: string, field: number): boolean => {
      const [kind, ...others] = new Set(rows.map((row) => valueKind(row[field] ?? "")));
      return isWord(name) && kind !== undefined && others.length === 0;
    };
    return (
      (rows.length > 1 || this.shape.startsSpaced) &&
      this.survey.cells(header!).slice(0, fieldsJudged).some(holdsOneKind)
    );
  }

  /**
   * A spreadsheet pads its titles with separators. But `name,city,` is more likely a header with a nameless field. So is
   * `name,city,,` above a row with remarks in the nameless fields, if most rows have none.
   */
  private rivalHasNamelessFields(): boolean {
    const rival = this.titles[this.rival]!;
    if (rival.width < this.shape.filled || !this.couldBeHeader(rival)) return false;
    const namedRows = this.below.filter((row) => row.filled <= rival.filled);
    return 2 * rival.filled > this.shape.filled || 2 * namedRows.length > this.below.length;
  }

  /** Whether this is the end of a list, or of a narrower table, whose last lines happen to hold commas. */
  private endsProse(): boolean {
    if (!this.shape.startsSpaced) return false;
    return this.fitting.length < this.below.length || (this.widestTitle > 1 && this.below.length < this.titles.length);
  }

  /** Where all is text, only the lines above can show that this is a header and not a row. */
  private headsText(): boolean {
    const { shape, cells, titles, below } = this;
    const phrases = titles.filter((title) => title.filled > 1 || PHRASE.test(this.survey.cells(title)[0] ?? ""));
    if (this.rivalHasRows()) return false;
    if (shape.afterBlank) return !shape.startsSpaced || titles.length === 1 || phrases[0] === titles[0];
    if (titles.some((title) => this.couldBeHeader(title))) return false;
    // Years above numbers are as sure a sign as words.
    if (cells.some(isValue)) return below.length > 0 && !shape.startsSpaced;
    const recurs = this.rows.some((row) => row.some((cell, field) => cell !== "" && cell === cells[field]));
    if (this.widestTitle === 1 && titles[0]!.width === 1) {
      const isList = shape.startsSpaced || 4 * this.fitting.length < 3 * below.length || recurs;
      if (isList || (titles.length > 1 && phrases.length === 0)) return false;
    }
    if (below.length >= titles.length) return true;
    const arePlain = cells.every((name) => PLAIN_NAME.test(name)) && this.fitting.length === below.length;
    return titles.length > 1 && phrases.length === titles.length && !shape.startsSpaced && arePlain;
  }

  /** Account lines may be as wide as the table, or wider. So may its own header and first rows, which must stay. */
  private followsWideTitles(named: readonly string[]): boolean {
    const { shape, cells, survey } = this;
    if (!areDistinct(cells.slice(0, shape.filled))) return false;
    const wide = this.titles.filter((title) => title.filled >= shape.filled && survey.cells(title).some(Boolean));
    if (wide.length === 0) return false;
    const isRow = (title: Shape): boolean =>
      fits(title, shape) && survey.cells(title)[0] !== "" && isLikeRows(survey.cells(title), this.rows);
    if (wide.some(isRow)) return false;
    const between = [...this.titles.slice(this.titles.indexOf(wide.at(-1)!) + 1), shape];
    const first = wide[0]!;
    if (!between.some(({ afterBlank }) => afterBlank))
      return !areNames(survey.cells(first)) && named.includes("date") && named.includes("number");
    // Some banks give the account's details a header of their own.
    if (!this.couldBeHeader(first)) return true;
    if (wide.length === 1) return first.filled > shape.filled;
    return named.includes("date") && survey.cells(first).some((name, field) => name !== cells[field]);
  }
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

/** Some banks part their account lines with `""`. In a list, that is an empty cell, which sets nothing apart. */
function withQuotedBlanks(survey: Evidence): Evidence {
  const isEmpty = (shape: Shape | undefined): boolean => shape?.width === 1 && survey.cells(shape)[0] === "";
  if (survey.shapes.slice(0, MAX_TITLE_LINES).every(({ width }) => width > 1)) return survey;
  const shapes = survey.shapes.map((shape, index, all) =>
    shape.filled > 1 && !shape.startsSpaced && isEmpty(all[index - 1]) ? { ...shape, afterBlank: true } : shape,
  );
  return { shapes, cells: (shape, unquoted) => survey.cells(shape, unquoted) };
}

/** The index, among the survey's shapes, of the header or else of the first row. */
export function findHeader(evidence: Evidence, mayLackHeader = true): number {
  const survey = withQuotedBlanks(evidence);
  const { shapes } = survey;
  let found = 0;
  let mayBeWide = shapes.length > 1 && !(areNames(survey.cells(shapes[0]!)) && survey.cells(shapes[0]!).some(Boolean));
  for (let index = 1; index < shapes.length && shapes[index]!.linesAbove <= MAX_TITLE_LINES; index++) {
    const { filled, afterBlank } = shapes[index]!;
    mayBeWide ||= afterBlank || filled > shapes[0]!.filled;
    let wide = 0;
    for (let above = 0; above < index; above++) if (shapes[above]!.filled >= filled) wide++;
    // No line is narrower than a one-column table, not even a header whose one name is empty.
    if (filled < 2 || wide > MAX_WIDE_TITLES || (wide > 0 && !mayBeWide)) continue;
    const start = new Start(survey, index, found);
    if (start.isHeader() || (mayLackHeader && start.isFirstRow())) found = index;
  }
  return found || (fencedHeader(survey) ?? 0);
}

/** Where a header of several rows starts. Its upper rows are sparse, so `findHeader` may have taken them for titles. */
export function topOfHeader(survey: Evidence, found: number, headerRows: number): number {
  const { shapes } = survey;
  let top = found;
  for (; top > Math.max(0, found - headerRows + 1) && !shapes[top]!.afterBlank; top--) {
    const [above, last] = [shapes[top - 1]!, shapes[top + headerRows - 1]];
    const isUpperRow = above.width === shapes[top]!.width && above.filled > 1 && areNames(survey.cells(above));
    if (last && areNames(survey.cells(last)) && !isUpperRow) break;
  }
  return top;
}
