import { defineCommand } from "../../core/table/index.js";
import { trimCells, trimOptions } from "../../engines/cells/trim.js";

export default defineCommand({
  name: "trim",
  summary: "Remove white space around cells",
  description: "Tabs, line ends and no-break spaces count as white space.",
  options: trimOptions,
  parallel: "streams",
  examples: [
    {
      title: "Clean cells that were typed by hand",
      args: [],
      input: ["code,city", '007," New York "'],
      output: ["code,city", "007,New York"],
    },
  ],
  start: (context) => trimCells(context, (text) => text.trim()),
});
