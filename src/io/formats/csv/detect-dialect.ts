// Works out the dialect from the start of the input. It never overrides an option.
import { quoted } from "../../../core/diagnostics/index.js";
import { readNumber } from "../../../core/values/index.js";
import { findHeader, fits } from "./detect-titles.js";
import { completeDialect, type Dialect } from "./dialect.js";
import { Survey, type Shape, type Window } from "./survey.js";

const USUAL_SEPARATORS = [",", ";", "\t", "|"];
const TILDE = "~";
export const SEPARATORS = [...USUAL_SEPARATORS, TILDE];
/** Enough for 30 title lines and a table that outnumbers them. Only rarer traits are checked in the whole window. */
const RECORDS_SCORED = 80;
const RECORDS_DECODED = 8;
const HEADER_CANDIDATES = 31;

interface DetectionRequest {
  readonly given: Partial<Dialect>;
  /** Whether the file's name suggests tabs. */
  readonly expectsTabs: boolean;
  readonly trim: boolean;
  readonly hasHeader: boolean;
  readonly findTitles: boolean;
}

export interface Detected {
  readonly dialect: Dialect;
  /** The first record of the table. */
  readonly first: Shape | undefined;
  readonly hasTitles: boolean;
  /** Nameless fields at the end that hold nothing, and how many cells most rows have with them. */
  readonly emptyFields: number;
  readonly rowWidth: number;
  /** How many cells every row has, if that is more than the header has and the extra ones are empty. */
  readonly trailedWidth?: number | undefined;
  readonly note?: string;
}

interface Candidate {
  readonly survey: Survey;
  readonly headerIndex: number;
  readonly note?: string;
}

function tableOf({ survey, headerIndex }: Candidate): Shape[] {
  return survey.shapes.slice(headerIndex);
}

function countBadRecords(candidate: Candidate): number {
  const table = tableOf(candidate);
  return table.filter((shape) => shape.quoteError || shape.hasStrayQuote || shape.filled > table[0]!.width).length;
}

/** Whether there are rows, and each has the header's cells. A few short lines at the end may be a footer. */
function isRegular(candidate: Candidate): boolean {
  const table = tableOf(candidate);
  const header = table[0];
  if (!header || table.some((shape) => shape.quoteError || shape.filled > header.width)) return false;
  const whole = table.findLastIndex((shape) => fits(shape, header)) + 1;
  return whole > 1 && 2 * whole > table.length && table.slice(0, whole).every((shape) => fits(shape, header));
}

/** Whether only the rarer reading gives a regular table, or the usual one does so by losing lines as titles. */
function isOnlyRegular(rare: Candidate, usual: Candidate): boolean {
  return isRegular(rare) && (!isRegular(usual) || usual.headerIndex > rare.headerIndex);
}

/** Rows may lack the space before a quote: careful writers know that most readers would treat that quote as text. */
function isPadded(candidate: Candidate): boolean {
  const table = tableOf(candidate);
  const header = table[0];
  return header?.spacing === "padded" && header.filled > 1 && table.every((shape) => shape.spacing !== "tight");
}

/** Whether some cell is in single quotes and holds the separator or a line end, so that the quotes matter. */
function hasSingleQuotedCell({ data }: Window, separator: string): boolean {
  if (!SEPARATORS.includes(separator) || !data.includes("'")) return false;
  const border = `[${separator}\\r\\n]`;
  const inside = `(?:[^'\\\\]|''|\\\\.)`;
  const cells = data
    .toString("latin1")
    .match(new RegExp(`(?<=^|${border} ?)'${inside}{0,4096}'(?= *(?:${border}|$))`, "g"));
  return cells?.some((cell) => cell.includes(separator) || /[\r\n]/.test(cell)) ?? false;
}

/** The best way to read the window with one separator: padded or not, and with which quoting. */
function readWith(window: Window, separator: string, request: DetectionRequest): Candidate {
  const { given, trim } = request;
  const read = (changes: Partial<Dialect>, maxRecords?: number): Candidate => {
    const survey = new Survey(window, { ...completeDialect({ ...given, separator }), trim, ...changes }, maxRecords);
    return { survey, headerIndex: request.findTitles ? findHeader(survey) : 0 };
  };
  const { quote } = completeDialect({ ...given, separator });
  const mayEscape =
    quote !== "" && given.escape === undefined && separator !== "\\" && window.data.includes(`\\${quote}`);
  const mayBeTsv = separator === "\t" && given.quote === undefined && window.data.includes(quote);
  const tight = read({ padded: false }, mayEscape || mayBeTsv ? Infinity : RECORDS_SCORED);
  const mayBePadded = !trim && tight.survey.shapes.slice(0, HEADER_CANDIDATES).some((shape) => shape.startsSpaced);
  const spaced = mayBePadded && isPadded(read({ padded: true }, RECORDS_SCORED)) ? read({ padded: true }) : undefined;
  const padded = spaced !== undefined && isPadded(spaced);
  const usual = padded ? spaced : tight;

  if (given.quote === undefined && given.escape !== "'" && hasSingleQuotedCell(window, separator)) {
    const single = read({ padded, quote: "'", escape: given.escape || "'" });
    if (isOnlyRegular(single, read({ padded }))) return single;
  }
  if (mayEscape && countBadRecords(usual) > 0) {
    const escaped = read({ padded, escape: "\\" });
    if (countBadRecords(escaped) < countBadRecords(usual) && !tableOf(escaped).some((shape) => shape.quoteError))
      return escaped;
  }
  if (mayBeTsv && tableOf(usual).some((shape) => shape.quoteError === "after-quote")) {
    return {
      ...read({ padded, quote: "", escape: "" }),
      note: "text follows a closing quote, so quotes were read as text, as with --tsv",
    };
  }
  return usual;
}

/** The other separators that stand where prose and numbers would have none, for each cell of a record and at most 1. */
function suspectShare(survey: Survey, shape: Shape): number {
  const suspects = (cell: string): number => {
    const found = cell.match(/[;\t|]|,(?! )/g);
    return found && readNumber(cell) === undefined ? found.length : 0;
  };
  return Math.min(1, survey.cells(shape, true).reduce((sum, cell) => sum + suspects(cell), 0) / shape.width);
}

/** Mostly the share of records that fit the candidate's header, with a title line counting half. */
function score(candidate: Candidate): number {
  const { survey, headerIndex } = candidate;
  const table = tableOf(candidate).slice(0, RECORDS_SCORED);
  const header = table[0]!;
  const explained =
    (table.filter((shape) => fits(shape, header)).length + headerIndex / 2) / (table.length + headerIndex);
  const read = table.slice(0, RECORDS_DECODED);
  const suspect = read.reduce((sum, shape) => sum + suspectShare(survey, shape), 0) / read.length;
  // Under `id,tags`, the row `1,a|b|c` is not a header of three names below a title.
  const headerIsData = headerIndex > 0 && suspectShare(survey, header) > 0;
  // csvu's own output has commas, so they win a near tie.
  return explained - 0.3 * suspect - (headerIsData ? 0.5 : 0) + (survey.dialect.separator === "," ? 0.06 : 0);
}

function readAsOneColumn(window: Window, request: DetectionRequest): Candidate {
  const withCommas = readWith(window, ",", request);
  const isWide = (shape: Shape): boolean => shape.filled > 1;
  const wide = withCommas.survey.shapes.filter(isWide);
  const areNumbers = wide.every((shape) => readNumber(withCommas.survey.cells(shape).join(",")));
  const isProse = (shape: Shape): boolean =>
    shape.startsSpaced && !shape.quoteError && withCommas.survey.cells(shape, true).length === shape.width;
  if (wide.length === 0 || !(areNumbers || wide.every(isProse))) return withCommas;
  const whole = readWith(window, ";", request);
  if (whole.survey.shapes.some(isWide)) return withCommas;
  return {
    ...whole,
    note: `the header has one field, so commas were read as part of its ${areNumbers ? "numbers" : "text"}; --sep-char names a separator`,
  };
}

/** Adds a note if a table of one field looks like a wider one below a title that could not be told from a header. */
function withOneFieldNote(candidate: Candidate, others: readonly Candidate[]): Candidate {
  const splitsMostRows = ({ survey }: Candidate): boolean =>
    survey.dialect.separator !== "," &&
    2 * survey.shapes.filter((shape) => shape.filled > 1 && !shape.quoteError).length > survey.shapes.length;
  const separator = others.find(splitsMostRows)?.survey.dialect.separator;
  if (candidate.note || separator === undefined) return candidate;
  const held = separator === "\t" ? "a tab" : quoted(separator);
  return {
    ...candidate,
    note: `read as one field, though most rows hold ${held}; give --skip-lines or --sep-char to split them`,
  };
}

/** R writes a single field as one quoted name above rows that start with their quoted row names. */
function isRColumn({ survey }: Candidate): boolean {
  const [header, ...rows] = survey.shapes;
  const hasQuotes = (shape: Shape): boolean => survey.cells(shape, true).length < shape.width;
  const isRow = (shape: Shape): boolean => shape.width === 2 && !shape.quoteError && hasQuotes(shape);
  return header?.width === 1 && rows.length > 0 && hasQuotes(header) && rows.every(isRow);
}

function readWithUsual(window: Window, request: DetectionRequest): Candidate {
  const { quote, escape } = request.given;
  const candidates = USUAL_SEPARATORS.filter(
    (candidate) => candidate !== quote && candidate !== escape && window.data.includes(candidate),
  ).map((candidate) => readWith(window, candidate, request));
  const viable = candidates.filter((candidate) => (tableOf(candidate)[0]?.width ?? 0) > 1 || isRColumn(candidate));
  if (viable.length <= 1) return viable[0] ?? withOneFieldNote(readAsOneColumn(window, request), candidates);
  const scores = viable.map(score);
  return viable[scores.indexOf(Math.max(...scores))]!;
}

/** Paths, ranges and versions hold tildes too. A list of them has a first line without one, or starts with one. */
function isTildeTable(candidate: Candidate): boolean {
  const { survey, headerIndex } = candidate;
  const [first, second] = tableOf(candidate);
  if (!first || !second || !isRegular(candidate) || survey.cells(first).filter(Boolean).length < 2) return false;
  const hasNumber = survey.cells(second).some((cell) => readNumber(cell) !== undefined);
  return headerIndex === 0 || first.afterBlank || (first.filled > 2 && hasNumber);
}

function readWithAny(window: Window, request: DetectionRequest): Candidate {
  const usual = readWithUsual(window, request);
  const { quote, escape } = request.given;
  if (quote === TILDE || escape === TILDE || !window.data.includes(TILDE)) return usual;
  const tildes = readWith(window, TILDE, request);
  if (!isTildeTable(tildes)) return usual;
  return tableOf(usual)[0]?.width === 1 || isOnlyRegular(tildes, usual) ? tildes : usual;
}

function chooseCandidate(window: Window, request: DetectionRequest): Candidate {
  const { separator } = request.given;
  if (separator !== undefined) return readWith(window, separator, request);
  if (!request.expectsTabs) return readWithAny(window, request);
  const withTabs = readWith(window, "\t", request);
  // In `1,"a<tab>b"` the tab belongs to a quoted cell of another dialect.
  const isSplit = ({ width, hasStrayQuote }: Shape, index: number): boolean =>
    width > 1 && (!hasStrayQuote || index === withTabs.headerIndex);
  if (withTabs.survey.shapes.some(isSplit)) return withTabs;
  const other = readWithAny(window, request);
  const header = tableOf(other)[0];
  // `name` above `Lee, Ann` is a list, not a title above a header.
  const isList = !header || header.width === 1 || (other.headerIndex > 0 && header.startsSpaced && !header.afterBlank);
  return isList ? withTabs : other;
}

/** One row with an empty cell too many may have shifted. If all have it, the export ends its rows with a separator. */
function trailedWidthOf([header, ...rows]: readonly Shape[]): number | undefined {
  const width = rows[0]?.width ?? 0;
  if (!header || width <= header.width) return undefined;
  const isTrailed = (row: Shape): boolean => row.width === width && row.filled <= header.width;
  // A last line of totals may lack it. Shorter lines are footers, or get a warning of their own.
  return (rows.length > 2 ? rows.slice(0, -1) : rows).every((row) => isTrailed(row) || row.width < header.width)
    ? width
    : undefined;
}

export function detectDialect(window: Window, request: DetectionRequest): Detected {
  const candidate = chooseCandidate(window, request);
  const { dialect } = candidate.survey;
  const [first, second] = tableOf(candidate);
  let emptyFields = 0;
  if (first && !first.isCut && request.hasHeader && first.filled < first.width && first.filled > 0) {
    const all = new Survey(window, dialect).shapes.slice(candidate.headerIndex);
    emptyFields = Math.max(0, first.width - all.reduce((most, shape) => Math.max(most, shape.filled), 0));
  }
  const width = first?.width ?? 0;
  const rowWidth = second?.width === width - emptyFields ? second.width : width;
  const trailedWidth = trailedWidthOf(tableOf(candidate));
  return {
    dialect,
    first,
    hasTitles: candidate.headerIndex > 0,
    emptyFields,
    rowWidth,
    trailedWidth,
    note: candidate.note,
  };
}
