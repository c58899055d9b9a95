// Tells a row of totals from a row of data with such a label.
import type { Row } from "../../core/table/index.js";
import { looksLikeDate, readNumber, totalLabel } from "../../core/values/index.js";
import type { DataColumns } from "./columns.js";
import { Sums } from "./sums.js";
import { filledCells, isBareAmount } from "./suspects.js";

/** Passes the rows of data to `visit` until that returns false. False if they cannot all be read again. */
export type ReadRows = (visit: (row: Row) => boolean) => Promise<boolean>;

/** The cells in the table's width. A label in a cell too many moves to an empty one, or takes its room. */
export function fitted(cells: readonly string[], width: number): string[] | undefined {
  const result = [...cells];
  while (result.length > width && result.at(-1) === "") result.pop();
  while (result.length < width) result.push("");
  if (result.length === width) return result;
  const empty = result.indexOf("");
  if (result.length > width + 1 || empty < 0) return undefined;
  if (totalLabel(result.at(-1)!)) result[empty] = result.pop()!;
  else result.splice(empty, 1);
  return result;
}

/** The cells as they stand under the fields, if need be without the label. */
function aligned(cells: readonly string[], width: number): readonly string[] | undefined {
  const label = cells.findIndex(totalLabel);
  return fitted(cells, width) ?? (cells.length === width + 1 ? cells.toSpliced(label, 1) : undefined);
}

/** As in `Total payments: 8`, whose digit makes it no date or ID. */
const COUNT = /^\D+[\s:]\d+$/;

/** Under a short table a footer can hide that a column holds dates, so one other date is enough. */
function hasKey(columns: DataColumns, cells: readonly string[]): boolean {
  const isDate = (cell: string): boolean => looksLikeDate(cell.trim());
  if (cells.some((cell, index) => isDate(cell) && columns.cells(index).some(isDate))) return true;
  return columns.hasKey(cells.map((cell, index) => (COUNT.test(cell) && columns.misfits(cells, index) ? "" : cell)));
}

/** The words and the day that say which balance is meant. */
const WHEN =
  /\b(?:alter|neuer|ancien|nouveau|ini[ctz]iale?|finale?|anterior|ac?tual|(?:in[nd]?|u[td])gående)\b|(?: [a-z]{2,3}){0,2}:? \d[\d./-]{5,}/gi;

/** Whether a cell names a balance and no more. `Saldo Visa` has a word to spare, and may be a payment. */
function isBareBalance(cell: string): boolean {
  const words = cell.replace(WHEN, "").match(/[\p{L}\d/]+/gu) ?? [];
  const namesBalance = (part: string[]): boolean => totalLabel(part.join(" ")) === "balance";
  return namesBalance(words) && !namesBalance(words.slice(1)) && !namesBalance(words.slice(0, -1));
}

/** What a labelled line is, as far as that shows without sums. */
export function byKeys(cells: readonly string[], columns: DataColumns): "total" | "data" | "unknown" {
  const under = aligned(cells, columns.header.width);
  if (!under) return "data";
  const replacesDate = (cell: string, index: number): boolean =>
    totalLabel(cell) === "balance" && columns.header.reading(index).kind === "date" && columns.isKeyColumn(index);
  if (under.some(replacesDate)) return "total";
  if (hasKey(columns, under)) return "data";
  if (
    cells.some((cell, index) => totalLabel(cell) && columns.misfits(cells, index) && isLeading(index, cells, columns))
  )
    return "total";
  // A payment may have such a word in its text, but it says more or fills more cells, and has its text where other rows do.
  const isOutOfPlace = (index: number): boolean => columns.misfits(cells, index) || !columns.cells(index).some(Boolean);
  const namesBalance = (cell: string, index: number): boolean =>
    isBareBalance(cell) || (totalLabel(cell) === "balance" && isOutOfPlace(index));
  const isSparse = filledCells(cells).length <= Math.max(2, columns.header.width / 2);
  const isBalance = isSparse && cells.some(namesBalance);
  return (isBalance || isPlain(cells)) && columns.isKeyed ? "total" : "unknown";
}

/**
 * What a line of nothing but amounts is, if it lacks the date or ID that rows have. A balance may have fields of its
 * own, which no row fills. With any text, such a line may be a row that has no date or ID yet.
 */
export function byPlace(cells: readonly string[], columns: DataColumns): "total" | "unknown" | undefined {
  const { header, rows } = columns;
  const hasOnlyNumbers = filledCells(cells).every((cell) => readNumber(cell));
  if (!hasOnlyNumbers || !isBareAmount(cells, header.width) || hasKey(columns, cells)) return undefined;
  const isOwn = (cell: string, index: number): boolean => cell === "" || columns.cells(index).every((other) => !other);
  if (cells.every(isOwn) && rows.some((row) => hasKey(columns, row))) return "total";
  return rows.length > 1 && columns.isKeyed ? "unknown" : undefined;
}

/** A label says most in the place of the date or ID, or before all else. */
function isLeading(index: number, cells: readonly string[], columns: DataColumns): boolean {
  return columns.isKeyColumn(index) || cells.slice(0, index).every((cell) => cell === "");
}

/** Which of the labelled `candidates` add up. `others` are rows of data that `readRows` does not give. */
export async function bySums(
  candidates: readonly (readonly string[])[],
  others: readonly (readonly string[])[],
  columns: DataColumns,
  readRows: ReadRows,
): Promise<boolean[]> {
  const lines = candidates.map((cells) => aligned(cells, columns.header.width)!);
  const none = lines.map(() => false);
  if (!lines.some((cells) => cells.some((cell) => readNumber(cell)))) return none;
  // Other labelled rows may be totals too, or data.
  const [unlabelled, all] = [new Sums(columns), new Sums(columns)];
  const labelAt = Math.max(0, lines[0]!.findIndex(totalLabel));
  const add = (row: Row): boolean => {
    all.add(row);
    if (totalLabel(row.text(labelAt)) !== "plain") unlabelled.add(row);
    return true;
  };
  if (!(await readRows(add))) return none;
  for (const cells of others) add(columns.asRow(cells));
  for (let first = 0; first < lines.length; first++) {
    const addsUp = lines.map((cells, at) => at >= first && (all.matches(cells) || unlabelled.matches(cells)));
    // Beside a total of all rows, the others are totals of some.
    if (addsUp.includes(true)) return lines.map((_, at) => at >= first && (addsUp[at]! || isPlain(candidates[at]!)));
    all.add(columns.asRow(lines[first]!));
  }
  return none;
}

function isPlain(cells: readonly string[]): boolean {
  return cells.some((cell) => totalLabel(cell) === "plain");
}
