import { defineCommand } from "../../core/table/index.js";
import { checkLatexOptions, latexOptions } from "../../documents/latex/options.js";
import { writePdf } from "../../documents/latex/pdf.js";
import { writeLatex } from "../../documents/latex/write.js";
import { engineOptions, isPdfPath } from "../../documents/pdf/index.js";

export default defineCommand({
  name: "to-latex",
  summary: "Write a table as LaTeX, or as a PDF",
  description:
    "Cells are escaped. Decimal numbers line up on their point, other numbers go right and text left. " +
    "The first line names the packages that the table needs. With -o FILE.pdf the table is compiled as a whole document.",
  output: "text",
  writes: { textKinds: ["tex", "pdf"] },
  options: { ...latexOptions, ...engineOptions },
  check: (options) => checkLatexOptions(options),
  reads: { keepTotals: true },
  examples: [
    {
      title: "A table to \\input into a paper",
      args: ["--digits", "2"],
      input: ["item,n,change", "Salt & pepper,3,-12.5"],
      output: [
        "% \\usepackage{booktabs,siunitx}",
        "\\begin{tabular}{lrS[table-format=-2.2]}",
        "\\toprule",
        "item & n & {change} \\\\",
        "\\midrule",
        "Salt \\& pepper & 3 & -12.50 \\\\",
        "\\bottomrule",
        "\\end{tabular}",
      ],
    },
    {
      title: "Call your own macro for each row",
      args: ["--command", "\\formula", "--raw", "law"],
      input: ["name,law", "Ohm #1,$U=RI$"],
      output: ["\\formula{Ohm \\#1}{$U=RI$}"],
    },
  ],
  start(context) {
    const { options, out } = context;
    if (out.format === "pdf" || isPdfPath(out.path)) return writePdf(context);
    return writeLatex({ ...context, options: { ...options, document: options.document && !options.nohead } });
  },
});
