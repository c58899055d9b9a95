// Tells a footer from a sparse row of data.
import { isMissing, readNumber } from "../../core/values/index.js";
import type { DataColumns } from "./columns.js";
import { filledCells, isSparseText } from "./suspects.js";

/** A page number, a count of rows, a rule, a copyright or an end mark. */
const MARKER =
  /^\S+ \d+ ?(?:\/|[^\d\s]{1,4}) ?\d+$|^\(?\d+ (?:rows?|records?)\b|^[*=_#~-]{3}|^©|^end of (?:file|report)|^EOF(?:,|$)/i;
const SENTENCE = /^(?:\S+\s+){4,}\S+[.!]$|。$/;
/** As in `Exported on 2024-01-31` and `Source: our own survey`. */
const STAMP = /\s\d{1,4}[-./]\d\d?[-./]\d{1,4}\b/;
const CAPTION = /^[^:]{3,30}:(?:\s|$)/;

export interface Line {
  readonly cells: readonly string[];
  readonly line: number;
  /** Whether an empty line stands right above it. */
  readonly isSetApart: boolean;
  /** The cells that are formulas whose results are not known. They are given as empty. */
  readonly uncalculated?: readonly number[];
}

/** Any text fits a column of text. So there the line must read as a remark, and as none of the column's cells do. */
function isRemark({ cells, isSetApart }: Line, index: number, columns: DataColumns): boolean {
  const filled = filledCells(cells).length;
  const isShort = cells.length < columns.header.width;
  if (index >= columns.header.width || (filled > 1 && !isShort)) return false;
  if (columns.rows.some((row) => filledCells(row).length <= filled)) return false;
  const [text, others] = [filledCells(cells).join(",").trim(), columns.cells(index)];
  if (isSetApart && isShort && /\s/.test(text)) return true;
  const patterns = [MARKER, SENTENCE, STAMP, ...(isShort || isSetApart ? [CAPTION] : [])];
  return patterns.some((pattern) => pattern.test(text) && !others.some((other) => pattern.test(other)));
}

/** A line under another that is not data needs no evidence of its own. */
export function isFooter(line: Line, columns: DataColumns, followsFooter: boolean): boolean {
  const { cells } = line;
  if (!isSparseText(cells, columns.header.width)) return false;
  if (filledCells(cells.slice(0, columns.header.width)).length === 0)
    return SENTENCE.test(filledCells(cells).join(" "));
  const filled = columns.header.indexes().filter((index) => !isMissing(cells[index] ?? ""));
  const fitsType = (index: number): boolean => {
    const { kind = "text" } = columns.header.reading(index);
    if (columns.misfits(cells, index)) return false;
    return kind === "text" ? columns.isKeyColumn(index) : kind !== "number" || readNumber(cells[index]!) !== undefined;
  };
  if (filled.length === 0 || filled.some(fitsType)) return false;
  if (followsFooter) return true;
  // One word among numbers may be a value such as `unknown`, unless it starts the line in place of a date or an ID.
  const [first] = filled as [number];
  const isWords = /\S\s+\S|:/.test(cells[first]!) || (first === 0 && columns.isKeyColumn(first));
  return (isWords && columns.misfits(cells, first)) || isRemark(line, first, columns);
}
