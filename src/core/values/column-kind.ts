// Whether a column holds numbers, dates or other text, for code that compares its cells while streaming.
import type { DeclaredType, Row, Table } from "../table/index.js";
import { looksLikeDate } from "./date-column.js";
import { sampleNumbers } from "./decimal-mark.js";
import { isMissingCell } from "./missing-cell.js";
import { isIpAddress, readNumber } from "./number-syntax.js";

export type ColumnKind = "numbers" | "dates" | "text";

const DECLARED_KINDS: Record<DeclaredType, ColumnKind> = {
  string: "text",
  bool: "text",
  int: "numbers",
  float: "numbers",
  date: "dates",
  datetime: "dates",
};

/** What most of the first rows hold. Undefined if they have only missing cells. */
export function sampledKind(table: Table, index: number): ColumnKind | undefined {
  const declared = table.declaredTypes?.[index];
  if (declared) return DECLARED_KINDS[declared];
  if (sampleNumbers(table, index).numeric) return "numbers";
  const rows = table.sample.filter((row) => !isMissingCell(row, index));
  if (rows.length === 0) return undefined;
  return 2 * rows.filter((row) => looksLikeDate(row.text(index))).length >= rows.length ? "dates" : "text";
}

/** Like `sampledKind`, but a later cell decides if the first rows did not. Call it for cells that are not missing. */
export function kindFinder(table: Table, index: number): (row: Row) => ColumnKind {
  const conclude = table.notes.decider();
  let kind = sampledKind(table, index);
  return (row) => {
    if (kind) return kind;
    const text = row.text(index);
    kind = readNumber(text) && !isIpAddress(text) ? "numbers" : looksLikeDate(text) ? "dates" : "text";
    conclude(kind);
    return kind;
  };
}
