// Sets up a table's LaTeX columns from the options.
import { counted, usageError } from "../../core/diagnostics/index.js";
import type { Table } from "../../core/table/index.js";
import { Column } from "./column.js";
import type { LatexOptions } from "./options.js";

export function columnsOf(table: Table, options: LatexOptions): Column[] {
  const { header } = table;
  const { position, digits, noescape } = options;
  if (position !== undefined && position.length > 1 && position.length !== header.width) {
    const problem = `--position has ${position.length} letters for ${counted(header.width, "field")}`;
    throw usageError(problem, "give one letter for all fields, or one for each");
  }
  const raw = new Set(options.raw.map((name) => header.indexOf(name)));
  return header
    .indexes()
    .map(
      (index) =>
        new Column(table, index, { raw: noescape || raw.has(index), digits, position: position?.[index] ?? position }),
    );
}

/** Whether anything written depends on the columns' types, which takes a first pass over all rows. */
export function needsFirstPass({ position, command, digits }: LatexOptions): boolean {
  return digits !== undefined || (position === undefined && command === undefined);
}

export function showsHeader(table: Table, { outputHeader, noOutputHeader }: LatexOptions): boolean {
  return outputHeader || (table.hasHeader && !noOutputHeader);
}
