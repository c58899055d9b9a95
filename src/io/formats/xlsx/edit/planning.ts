// Gives each row and field of the result its place on the sheet.
import { NONE, type EditPlan } from "./plan.js";
import type { TableComparison } from "./table-comparison.js";

/** Where the old table lies. */
export interface TablePlace {
  readonly left: number;
  readonly width: number;
  readonly headerLine: number | undefined;
  /** The line of the first row, or the one that it would have. */
  readonly firstLine: number;
}

/**
 * Blank rows and comments among the data stay above the row that they were above or, if the order changes, after as
 * many rows. `nextUsedLine` is the first under the data that holds something.
 */
export function planEdit(place: TablePlace, comparison: TableComparison, nextUsedLine: number): EditPlan {
  const { left, width: oldWidth, headerLine, firstLine } = place;
  const { oldLines, sourceRows, sourceFields } = comparison;
  const oldBottom = oldLines.at(-1) ?? firstLine - 1;
  const sourceLines = sourceRows.map((source) => (source === NONE ? NONE : oldLines[source]!));
  const reordersRows = sourceRows.filter((row) => row !== NONE).some((row, at, kept) => row < (kept[at - 1] ?? 0));
  const after = new Int32Array(oldBottom - firstLine + 1).fill(NONE);
  let [next, passed] = [firstLine, 0];
  const keepGapsAbove = (row: number): void => {
    for (; passed <= row && passed < oldLines.length; passed++)
      for (let line = (oldLines[passed - 1] ?? firstLine) + 1; line < oldLines[passed]!; line++)
        after[line - firstLine] = next++;
  };
  const targetLines = sourceRows.map((source, index) => {
    keepGapsAbove(reordersRows ? index : source);
    if (source !== NONE) after[sourceLines[index]! - firstLine] = next;
    return next++;
  });
  const newBottom = next - 1;
  keepGapsAbove(Infinity);
  const movesRows = oldLines.some((line) => after[line - firstLine] !== line);
  // A blank row stays between the table and what is under it.
  const shift = !movesRows && next < nextUsedLine ? 0 : next - 1 - oldBottom;
  const fields = new Map(sourceFields.map((source, field) => [source, field]));
  const columnAfter = (column: number): number => {
    if (column < left || column >= left + oldWidth) return column;
    return fields.has(column - left) ? left + fields.get(column - left)! : NONE;
  };
  return {
    left,
    oldWidth,
    sourceColumns: sourceFields.map((source) => (source === NONE ? NONE : left + source)),
    top: headerLine ?? firstLine,
    oldBottom,
    newBottom,
    sourceLines,
    targetLines,
    movesRows,
    reordersRows,
    movesColumns: Array.from({ length: oldWidth }, (_, field) => fields.get(field) !== field).includes(true),
    oldNames: headerLine === undefined ? undefined : comparison.header.names,
    names: headerLine === undefined ? undefined : comparison.names,
    lineAfter: (line) => (line < firstLine ? line : line > oldBottom ? line + shift : after[line - firstLine]!),
    columnAfter,
  };
}
