import { defineCommand } from "../../core/table/index.js";
import { trimCells, trimOptions } from "../../engines/cells/trim.js";

export default defineCommand({
  name: "rtrim",
  summary: "Remove white space from the end of cells",
  description: "Tabs, line ends and no-break spaces count as white space.",
  options: trimOptions,
  parallel: "streams",
  examples: [
    {
      title: "Undo the padding of a fixed-width export",
      args: [],
      input: ["code,city", "AB   ,Oslo"],
      output: ["code,city", "AB,Oslo"],
    },
  ],
  start: (context) => trimCells(context, (text) => text.trimEnd()),
});
