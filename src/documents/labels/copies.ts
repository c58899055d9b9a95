import { errorAt, quoted } from "../../core/diagnostics/index.js";
import type { Table } from "../../core/table/index.js";
import { NumberColumn } from "../../core/values/index.js";
import type { DocumentScope } from "../templates/index.js";

/** Gives the number of copies of each label. `copies` is a whole number, or the name of a field that holds one. */
export function copyCounter(copies: string, input: Table): (scope: DocumentScope) => number {
  if (/^\d+$/.test(copies)) return () => Number(copies);
  const column = new NumberColumn(input, input.header.indexOf(copies));
  return (scope) => {
    const cell = scope.field(column.index);
    const count = column.parseText(cell) === "number" ? column.value : NaN;
    if (Number.isInteger(count) && count >= 0) return count;
    throw errorAt(scope.place, `${quoted(cell)} in field ${quoted(column.name)} is not a number of copies`, {
      hint: cell === "" ? "fill empty cells with --default FIELD=1" : "give a whole number, 0 or more",
    });
  };
}
