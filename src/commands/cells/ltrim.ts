import { defineCommand } from "../../core/table/index.js";
import { trimCells, trimOptions } from "../../engines/cells/trim.js";

export default defineCommand({
  name: "ltrim",
  summary: "Remove white space from the start of cells",
  description: "Tabs, line ends and no-break spaces count as white space.",
  options: trimOptions,
  parallel: "streams",
  examples: [
    {
      title: "Undo the padding of right-aligned codes",
      args: [],
      input: ["code,city", '"  42",Oslo'],
      output: ["code,city", "42,Oslo"],
    },
  ],
  start: (context) => trimCells(context, (text) => text.trimStart()),
});
