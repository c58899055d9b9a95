import { RowStore } from "../../core/spill/index.js";
import type { Context, Handler } from "../../core/table/index.js";
import { columnsOf, needsFirstPass, showsHeader } from "./columns.js";
import { TableLayout, macroCalls, type Layout } from "./layout.js";
import type { LatexOptions } from "./options.js";
import { isTooLong } from "./page.js";

/** Writes the input as LaTeX text. Rows are held only if the columns' types matter. */
export function writeLatex({ input, out, notes, workspace, options }: Context<LatexOptions>): Handler {
  const columns = columnsOf(input, options);
  const hasHeader = showsHeader(input, options);
  const layout: Layout =
    options.command === undefined ? new TableLayout(columns, hasHeader, options) : macroCalls(columns, options.command);
  const stored = needsFirstPass(options) ? new RowStore(workspace) : undefined;
  let records = Number(hasHeader);
  if (!stored) out.text(layout.start());
  return {
    rows(batch) {
      for (const row of batch) {
        records++;
        if (stored) {
          for (const column of columns) column.inspect(row);
          stored.add(row);
        } else out.text(layout.row(row));
      }
    },
    async end() {
      for (const column of columns) column.settle();
      if (stored) out.text(layout.start());
      for (const row of stored ?? []) {
        out.text(layout.row(row));
        if (out.full) await out.drain();
      }
      out.text(layout.end());
      if (options.document && isTooLong(records, options))
        notes.warn("the table may run off the page; --longtable breaks it between pages", { file: input.name });
    },
  };
}
