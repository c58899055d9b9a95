import { defineCommand, exactlyOneOf, option } from "../../core/table/index.js";
import { CHOICES, choiceOptions, chosenRows } from "../../engines/edit/chosen-rows.js";
import { EditedTable, journalOptions } from "../../engines/edit/edited-table.js";
import { assignedRow } from "../../engines/edit/new-rows.js";

export default defineCommand({
  name: "set",
  summary: "Set cells in the chosen rows",
  description:
    "One of --where, --where-code, --data-row and --all is required. Values are literal text. The whole table is written.",
  options: {
    ...choiceOptions,
    field: option.texts({
      short: "f",
      required: true,
      placeholder: "NAME=VALUE",
      complete: "assignment",
      help: "A cell to set",
    }),
    ...journalOptions,
  },
  examples: [
    {
      title: "Mark a member as paid",
      args: ["--where", "id=2", "-f", "paid=yes"],
      input: ["id,name,paid", "1,Ida,no", "2,Omar,no"],
      output: ["id,name,paid", "1,Ida,no", "2,Omar,yes"],
    },
  ],
  check: (options) => void exactlyOneOf(options, CHOICES),
  async start(context) {
    const { options, input, workspace } = context;
    const chosen = await chosenRows(options, input);
    const { row: values, fields, filled } = assignedRow(options.field, input, workspace);
    const table = await EditedTable.start("set", context, filled);
    return {
      rows(batch) {
        for (const row of batch) {
          if (chosen.has(row)) table.update(row, values, fields);
          else table.keep(row);
        }
      },
      end() {
        chosen.end?.();
        table.finish("changed");
      },
    };
  },
});
