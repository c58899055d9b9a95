import { defineCommand, emitAll } from "../../core/table/index.js";
import { hashOption } from "../../engines/expr/options.js";
import { checkRowOrder, rowOrder, rowOrderOptions, sortedRows } from "../../engines/sorting/index.js";

export default defineCommand({
  name: "sort-rows",
  aliases: ["sort"],
  summary: "Sort rows by text, numbers, dates or code",
  description:
    "The sort is stable. A field of numbers, dates, months or times is ordered by value, with its missing cells " +
    "last in either direction. With -f so are those of text, which is in alphabetical order. Otherwise text is " +
    "ordered by code point.",
  options: { ...rowOrderOptions, ...hashOption },
  reorders: true,
  parallel: { of: ({ key, byCode }) => ((key ?? byCode) === undefined ? "gathers" : undefined) },
  examples: [
    {
      title: "By team, and within it the highest score first",
      args: ["-f", "team,-score"],
      input: ["team,score", "red,9", "blue,7", "red,12"],
      output: ["team,score", "blue,7", "red,12", "red,9"],
    },
  ],
  check: checkRowOrder,
  async start({ options, header, input, out, workspace }) {
    const rows = await sortedRows(await rowOrder(input, options), input, workspace);
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) rows.add(row);
      },
      parts: rows.parts,
      end: () => emitAll(out, rows.sorted()),
    };
  },
});
