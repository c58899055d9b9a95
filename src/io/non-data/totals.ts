// Tells a row of totals from a row of data with such a label.
import type { Row } from "../../core/table/index.js";
import { readNumber, totalLabel } from "../../core/values/index.js";
import type { DataColumns } from "./columns.js";
import { Sums } from "./sums.js";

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

/** What a labelled line is, as far as that shows without sums. */
export function byKeys(cells: readonly string[], columns: DataColumns): "total" | "data" | "unknown" {
  const under = aligned(cells, columns.header.width);
  if (!under || columns.hasKey(under)) return "data";
  if (
    cells.some((cell, index) => totalLabel(cell) && columns.misfits(cells, index) && isLeading(index, cells, columns))
  )
    return "total";
  return cells.some((cell) => totalLabel(cell) === "plain") && columns.isKeyed ? "total" : "unknown";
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
