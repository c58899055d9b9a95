import { usageError } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import type { Context, Handler, OptionValues } from "../../core/table/index.js";
import { makePdfs, type engineOptions } from "../pdf/index.js";
import { columnsOf, showsHeader } from "./columns.js";
import { TableLayout } from "./layout.js";
import type { LatexOptions } from "./options.js";
import { isTooLong, isTooWide } from "./page.js";

/** Compiles the input as a whole document. */
export function writePdf(context: Context<LatexOptions & OptionValues<typeof engineOptions>>): Handler {
  const { input, header, out, notes, workspace, options } = context;
  if (options.nohead || options.command !== undefined)
    throw usageError(
      `${options.nohead ? "--nohead" : "--command"} does not write a whole document`,
      "write a .tex file instead",
    );
  const columns = columnsOf(input, options);
  const hasHeader = showsHeader(input, options);
  const lengths = header.names.map((name) => (hasHeader ? name.length : 0));
  const stored = new RowStore(workspace);
  return {
    rows(batch) {
      for (const row of batch) {
        columns.forEach((column, index) => {
          column.inspect(row);
          lengths[index] = Math.max(lengths[index]!, row.text(index).length);
        });
        stored.add(row);
      }
    },
    end() {
      const place = { file: input.name };
      if (isTooWide(lengths, options))
        notes.warn("the table may be wider than the page; try --landscape, --reduce or fewer fields", place);
      const records = stored.length + Number(hasHeader);
      // LaTeX never splits a float across pages, however many tabulars it holds.
      const isFloat = (options.caption ?? options.label) !== undefined;
      const longtable = options.longtable || isTooLong(records, isFloat ? { ...options, lines: 0 } : options);
      const layout = new TableLayout(columns, hasHeader, { ...options, document: true, longtable });
      const content = layout.start() + Array.from(stored, (row) => layout.row(row)).join("") + layout.end();
      return makePdfs(context, {
        kind: "latex",
        folder: ".",
        pdfEngine: options.pdfEngine,
        timeout: options.timeout,
        sources: [{ content, place }],
        count: 1,
        each: (pdf) => Promise.resolve(out.text(pdf)),
      });
    },
  };
}
