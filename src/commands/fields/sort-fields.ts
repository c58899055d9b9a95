import { defineCommand } from "../../core/table/index.js";
import { writeFields } from "../../engines/fields/write-fields.js";
import { checkFieldOrder, fieldOrder, fieldOrderOptions } from "../../engines/sorting/index.js";

export default defineCommand({
  name: "sort-fields",
  summary: "Sort the fields by their names",
  description: "Names are ordered by code point, unless an option says otherwise. Cells move with their names.",
  options: fieldOrderOptions,
  examples: [
    {
      title: "Put week2 before week10",
      args: ["--by-sortsub", "naturally"],
      input: ["week10,team,week2", "31,red,18"],
      output: ["team,week2,week10", "red,18,31"],
    },
  ],
  check: checkFieldOrder,
  start: async (context) => writeFields(context, await fieldOrder(context.header, context.options, context.workspace)),
});
