// Finds rows of labels or units under the header. A row with a word in place of a number is far more often data.
import { isMissing } from "../../../core/values/index.js";
import { areDistinct, columnKind, filledCells, holdsValue, isWord, type Cells } from "./header-cells.js";

const MAX_LABEL_ROWS = 4;
/** Such as `<5`, `12 kg` or `3-4`, which are no numbers but stand for some. */
const ROUGH_VALUE = /^\s*[<>~≤≥]?=?\s*\d(?!\/\p{L})/u;
const NO_VALUE = /^\W*(?:unknown|none|nil|missing|pending|tb[acd]|n\.?[ad]\.?|not? .*|#.*[!?]|)\W*$/i;
/** Brackets, a tag, a sign that only units have, a quotient, a metric unit, a currency, a layout of dates or a type. */
const UNIT = new RegExp(
  String.raw`^(?:[[({].*[\])}]|#[a-z][\w+ ]*|.{0,6}[%‰°²³µμΩ\p{Sc}].{0,6}|\w{1,4}/\w{1,4}|deg\w* ?[CF]?|` +
    String.raw`[kcmnhMG]?(?:[mgslLVAWJN]|Wh|Pa|Hz|bar|mol)[23]?|h|K|min|sec|ppm|rpm|mph|lbs?|ft|years|days|EUR|USD|GBP|CHF|` +
    String.raw`[yY]{4}\W.*|.*\W[yY]{4}|hh:mm.*|int(?:eger)?|float|double|number|numeric|string|text|[Uu]nits?|date(?:time)?)$`,
  "u",
);

function letters(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** As `Start Date` does under `StartDate`. */
function spellsOut(label: string, name: string): boolean {
  const [long, short] = [letters(label), letters(name)];
  return short.length > 2 ? long.includes(short) : short.length === 2 && long === short;
}

function isLabelRow(cells: Cells, names: Cells, rows: readonly Cells[]): boolean {
  if (cells.every((cell, field) => cell === names[field])) return false;
  const cellAt = (field: number): string => (cells[field] ?? "").trim();
  // A column that mixes words and numbers may well start with a word. A footer fills a single cell.
  const full = rows.filter((row) => row.filter(Boolean).length > 1);
  const isPure = (field: number): boolean => {
    const filled = filledCells(full, field);
    return 4 * filled.filter(isWord).length <= filled.length;
  };
  const kinds = names.map((_, field) => (isPure(field) ? columnKind(full, field) : undefined));
  const valued = [...kinds.keys()].filter((field) => kinds[field]);
  const labelled = valued.filter((field) => !isMissing(cellAt(field)));
  const labels = labelled.map(cellAt);
  const isData = (field: number): boolean =>
    ROUGH_VALUE.test(cellAt(field)) || filledCells(rows, field).includes(cellAt(field));
  if (labelled.some(isData) || labels.some((label) => NO_VALUE.test(label) && /[a-z?]/i.test(label))) return false;

  // The answers to one question have their labels under its name and the empty names on its right.
  const namesNameless = names.some((name, field) => field > 0 && name === "" && cellAt(field) !== "");
  if (namesNameless && valued.length > 0 && (labels.length > 1 || (cellAt(0) === "" && kinds[0]))) return true;
  // A single letter is as likely a size or a grade, unless the row starts with no name.
  const isSure = (field: number): boolean =>
    spellsOut(cellAt(field), names[field]!) ||
    (UNIT.test(cellAt(field)) && (isMissing(cellAt(0)) || !/^[A-Z]$/.test(cellAt(field))));
  const sure = labelled.filter(isSure);
  // A row of data has a name of its own.
  const hasName = kinds.some(
    (kind, field) => !kind && !isMissing(cellAt(field)) && !isSure(field) && !cellAt(field).endsWith("?"),
  );
  if (sure.length > (hasName ? 1 : 0) && 2 * sure.length >= labels.length) return true;
  if (labels.length < 2 || !areDistinct(labels)) return false;
  if (!hasName) return labelled.length + 1 >= valued.length;
  const areQuestions = labels.every((label) => /\?$|\S \S+ \S/.test(label));
  return labelled.length === valued.length && (labels.length > 2 || areQuestions || kinds[0] === "date");
}

/** How many of the rows under the header are labels. */
export function countLabelRows(names: Cells, rows: readonly Cells[]): number {
  const wordy = rows.findIndex(holdsValue);
  if (wordy < 1 || wordy > MAX_LABEL_ROWS || names.length < 2) return 0;
  const data = rows.slice(wordy);
  return rows.findIndex((cells, index) => index === wordy || !isLabelRow(cells, names, data));
}
