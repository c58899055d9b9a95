// Finds the record with which an export says how many rows it has, such as `T,2,10.00` or `2,records downloaded`.
import { readNumber } from "../../core/values/index.js";
import type { DataColumns } from "./columns.js";
import type { Line } from "./footers.js";
import { isCaptionedNumber, isStub } from "./suspects.js";
import type { ReadRows } from "./totals.js";

export interface Trailer {
  readonly place: number;
  /** Whether the table also has empty rows, which the trailer does not count. */
  readonly hasEmptyRows: boolean;
}

/** The number that a line gives where no row has one, if the line lacks the date or ID that every row has. */
function statedCount(cells: readonly string[], columns: DataColumns): number | undefined {
  const { width } = columns.header;
  if (!isStub(cells, width) && !(isCaptionedNumber(cells, width) && columns.misfits(cells, 0))) return undefined;
  const isOutOfPlace = (index: number): boolean =>
    /^(?:rows?|records?)\b/i.test(cells[index + 1] ?? "") ||
    columns.cells(index).every((other) => other !== "" && !readNumber(other));
  const index = cells.findIndex((cell, at) => /^\d+$/.test(cell) && isOutOfPlace(at));
  return index >= 0 && columns.isKeyed && !columns.hasKey(cells.with(index, "")) ? Number(cells[index]) : undefined;
}

/** The first of `lines` that gives the number of rows above it. */
export async function findTrailer(
  lines: readonly Line[],
  columns: DataColumns,
  readRows: ReadRows,
): Promise<Trailer | undefined> {
  const counts = lines.map(({ cells }) => statedCount(cells, columns));
  if (counts.every((count) => count === undefined)) return undefined;
  let [rows, hasEmptyRows] = [0, false];
  const isWhole = await readRows((row) => {
    if (row.texts().some((cell) => cell !== "")) rows++;
    else hasEmptyRows = true;
    return true;
  });
  const place = isWhole
    ? counts.findIndex((count, at) => count !== undefined && count >= rows && count <= rows + at)
    : -1;
  return place < 0 ? undefined : { place, hasEmptyRows };
}
