import { quoted, usageError } from "../../core/diagnostics/index.js";
import { atMostOneOf, option, type OptionValues } from "../../core/table/index.js";

export const latexOptions = {
  style: option.choice(["booktabs", "grid"], { default: "booktabs", help: "Three rules, or lines round every cell" }),
  caption: option.text({ help: "Make it a centred float with this caption" }),
  label: option.text({ placeholder: "NAME", help: "Make it a centred float with this name for \\ref" }),
  digits: option.integer({ max: 100, help: "Write the columns of decimal numbers with N decimals" }),
  position: option.text({
    short: "p",
    placeholder: "LETTERS",
    suggestions: ["l", "c", "r"],
    help: "l, c or r, for all columns or one each (default: by their cells)",
  }),
  document: option.flag({ help: "Write a whole A4 article" }),
  nohead: option.flag({ short: "n", help: "Write a fragment, even with --document" }),
  landscape: option.flag({ help: "Turn the document's pages" }),
  font: option.choice(["8", "9", "10", "11", "12", "14", "17", "20"], {
    placeholder: "PT",
    help: "The document's font size (default: 10)",
  }),
  longtable: option.flag({ short: "t", help: "Write a longtable, which runs over pages" }),
  lines: option.integer({ short: "l", help: "Start a new tabular after every N records; 0 is never" }),
  repeatheader: option.flag({ short: "e", help: "Repeat the header in each tabular, or on each page of a longtable" }),
  nohlines: option.flag({ short: "z", help: "Draw no horizontal rules" }),
  novlines: option.flag({ short: "y", help: "Draw no vertical rules" }),
  colorrows: option.number({
    short: "c",
    placeholder: "GRAY",
    min: 0,
    max: 1,
    help: "Shade every second row, from 0 (black) to 1 (white)",
  }),
  reduce: option.integer({ short: "r", min: 1, max: 4, help: "Make the table smaller, by 1 to 4 steps" }),
  noescape: option.flag({ short: "x", help: "All cells are LaTeX already" }),
  raw: option.fields({ help: "These fields are LaTeX already" }),
  command: option.text({ placeholder: "MACRO", help: "Write no table, only MACRO{a}{b} for each row" }),
  outputHeader: option.flag({ help: "Write a header even if the input has none" }),
  noOutputHeader: option.flag({ help: "Write no header" }),
};

export type LatexOptions = OptionValues<typeof latexOptions>;

export function checkLatexOptions(options: LatexOptions): void {
  const { position, command } = options;
  if (position !== undefined && !/^[lcr]+$/.test(position))
    throw usageError(`--position cannot be ${quoted(position)}`, "give l, c or r, or one of them for each field");
  if (command !== undefined && !command.startsWith("\\"))
    throw usageError(`--command ${quoted(command)} lacks its backslash`, "put it in single quotes, as in '\\guest'");
  for (const key of ["document", "caption", "label", "longtable"] as const) atMostOneOf(options, ["command", key]);
  atMostOneOf(options, ["outputHeader", "noOutputHeader"]);
}
