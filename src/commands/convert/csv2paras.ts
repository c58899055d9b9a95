import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { escapeValue, fold, labelsOf } from "../../support/notations/paras.js";

export default defineCommand({
  name: "csv2paras",
  summary: "Write each row as a paragraph of name: value lines",
  description:
    "A backslash, LF and CR are written \\\\, \\n and \\r. In a name, a colon and a leading space also get a backslash. " +
    "A long line goes on after one space. paras2csv reads the result back.",
  options: {
    width: option.integer({ default: 78, min: -1, help: "Cut lines after this many characters; -1 never does" }),
    hideEmptyValues: option.flag({ help: "Leave out empty cells; a wholly empty row keeps its first" }),
    align: option.flag({ help: "Pad the names, so that the colons line up" }),
  },
  output: "text",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Read rows from top to bottom",
      args: ["--align"],
      input: ["tool,qty", "saw,3", "awl,"],
      output: ["tool: saw", "qty : 3", "", "tool: awl", "qty :"],
    },
  ],
  check({ width }) {
    if (width === 0 || width === 1)
      throw usageError(`--width ${width} leaves no room for text`, "give 2 or more, or -1");
  },
  start({ options, header, out }) {
    const labels = labelsOf(header.names, options.align);
    const width = options.width < 0 ? Infinity : options.width;
    let gap = "";
    return {
      rows(batch) {
        for (const row of batch) {
          let paragraph = "";
          for (let index = 0; index < labels.length; index++) {
            if (!row.isEmpty(index))
              paragraph += `${fold(`${labels[index]} ${escapeValue(row.text(index))}`, width)}\n`;
            else if (!options.hideEmptyValues) paragraph += `${fold(labels[index]!, width)}\n`;
          }
          out.text(gap + (paragraph || `${fold(labels[0]!, width)}\n`));
          gap = "\n";
        }
      },
    };
  },
});
