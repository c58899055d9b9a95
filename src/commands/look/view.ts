import { RowStore } from "../../core/spill/index.js";
import { defineCommand, option, type Context } from "../../core/table/index.js";
import type { RowSink } from "../../engines/cells/rounded.js";
import {
  ColumnLayout,
  ColumnMeasurer,
  Ruler,
  colorOptions,
  fitColumns,
  painter,
  trimSpacesAtEnd,
  visible,
  type Paint,
} from "../../support/terminal/index.js";

function grid(context: Context<unknown>, ruler: Ruler, paint: Paint, limit: number): RowSink {
  const { header, input, out, notes, workspace } = context;
  const survey = new ColumnMeasurer(input, ruler);
  const rows = new RowStore(workspace);
  return {
    rows(batch) {
      for (const row of batch) {
        survey.see(row);
        rows.add(row);
      }
    },
    async end() {
      const blocks = fitColumns(survey.finish(), limit);
      if (blocks.some(([lead]) => lead && lead.index > 0))
        notes.note("some fields have no room beside the first; --vertical keeps each row together");
      for (const columns of blocks) {
        const layout = new ColumnLayout(ruler, columns);
        if (columns !== blocks[0]) out.text("\n");
        for (const line of layout.heading(columns.map(({ index }) => visible(header.names[index]!))))
          out.text(`${paint("bold", line)}\n`);
        out.text(`${paint("dim", layout.rule())}\n`);
        for (const row of rows) {
          out.text(`${layout.line(columns.map(({ index }) => visible(row.text(index))))}\n`);
          if (out.full) await out.drain();
        }
      }
    },
  };
}

function vertical({ header, out }: Context<unknown>, ruler: Ruler, paint: Paint): RowSink {
  const names = header.names.map((name) => trimSpacesAtEnd(visible(name)));
  const width = names.reduce((widest, name) => Math.max(widest, ruler.width(name)), 0);
  const labels = names.map((name) => `${paint("bold", name)}${" ".repeat(width - ruler.width(name))}  `);
  let count = 0;
  return {
    async rows(batch) {
      for (const row of batch) {
        const lines = labels.map((label, index) => trimSpacesAtEnd(label + visible(row.text(index))));
        out.text(`${paint("dim", `-- ${++count} --`)}\n${lines.join("\n")}\n`);
        if (out.full) await out.drain();
      }
    },
  };
}

export default defineCommand({
  name: "view",
  aliases: ["table"],
  summary: "Show a table in aligned columns",
  description:
    "Numbers are right-aligned, and control characters are spelled out. If the table is too wide, its widest text " +
    "columns are cut, down to 8 characters, but not below their names. Columns that still do not fit follow in " +
    "further blocks, each led by the first column. Numbers and dates are never cut. The " +
    "whole input is read first, within --memory; for a quick look at a large file, put head before it.",
  output: "text",
  options: {
    width: option.integer({
      min: 1,
      help: "The longest line; by default the terminal's width, and no limit in a pipe",
    }),
    vertical: option.flag({ help: "Show each row as a list of its fields, with nothing cut" }),
    digits: option.integer({ min: 0, help: "Round the numbers shown to at most this many decimals" }),
    ...colorOptions,
  },
  reads: { keepTotals: true },
  examples: [
    {
      title: "Look at a table",
      args: [],
      input: ["city,people", "Zürich,433989", "Vals,962"],
      output: ["city    people", "------  ------", "Zürich  433989", "Vals       962"],
    },
    {
      title: "Read a wide row",
      args: ["--vertical"],
      input: ["id,comment", "7,Arrived a day late"],
      output: ["-- 1 --", "id       7", "comment  Arrived a day late"],
    },
  ],
  async start(context) {
    const { options, out } = context;
    const ruler = await Ruler.load();
    const paint = painter(options, out);
    const limit = options.width ?? out.terminal?.columns ?? Infinity;
    const display = options.vertical ? vertical(context, ruler, paint) : grid(context, ruler, paint, limit);
    if (options.digits === undefined) return display;
    return (await import("../../engines/cells/rounded.js")).withRoundedNumbers(context, options.digits, display);
  },
});
