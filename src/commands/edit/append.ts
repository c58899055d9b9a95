import { usageError } from "../../core/diagnostics/index.js";
import { RowStore } from "../../core/spill/index.js";
import { defineCommand, exactlyOneOf, option } from "../../core/table/index.js";
import { Autonumber, autonumberOptions } from "../../engines/edit/autonumber.js";
import { pastTheEnd } from "../../engines/edit/chosen-rows.js";
import { EditedTable, journalOptions } from "../../engines/edit/edited-table.js";
import { NO_HEADER, SOURCES, newRowOptions, newRows } from "../../engines/edit/new-rows.js";

export default defineCommand({
  name: "append",
  summary: "Add rows at the end, or at a given place",
  description: "Give one row with -f, or a table with --rows. Fields match by name, and those not given are empty.",
  options: {
    ...newRowOptions,
    at: option.integer({ min: 1, help: "Add before this data row" }),
    replace: option.integer({ placeholder: "COUNT", help: "Remove this many rows from --at on" }),
    ...autonumberOptions,
    ...journalOptions,
  },
  reads: { warningOnEmpty: NO_HEADER },
  examples: [
    {
      title: "Add a member with the next free number",
      args: ["--autonumber", "id", "-f", "name=Lena"],
      input: ["id,name", "4,Ida", "2,Omar"],
      output: ["id,name", "4,Ida", "2,Omar", "5,Lena"],
    },
    {
      title: "Put two rows in the place of the first",
      args: ["--rows", "parts.csv", "--at", "1", "--replace", "1"],
      input: ["step", "cook", "serve"],
      files: { "parts.csv": ["step", "chop", "fry"] },
      output: ["step", "chop", "fry", "serve"],
    },
  ],
  check(options) {
    exactlyOneOf(options, SOURCES);
    if (options.replace !== undefined && options.at === undefined)
      throw usageError("--replace needs the place of the rows to replace", "add --at N");
  },
  async start(context) {
    const { options, header, input, out, workspace } = context;
    const { at = Infinity, replace = 0 } = options;
    const numbers = Autonumber.of(options.autonumber, header);
    const added = await newRows(context);
    const table = await EditedTable.start("append", context, added.filled);
    // The rows from --at on wait, since the largest number may be among them.
    const below = new RowStore(workspace);
    return {
      rows(batch) {
        for (const row of batch) {
          numbers?.see(row);
          if (table.passed + 1 < at) table.keep(row);
          else below.add(row);
        }
      },
      async end() {
        const rows = table.passed + below.length;
        if (options.at !== undefined && at > rows + 1) throw pastTheEnd("--at", at, rows, input);
        if (replace > below.length) throw pastTheEnd("--replace", at + replace - 1, rows, input);
        for await (const batch of added.batches) {
          for (const row of batch) {
            numbers?.fill(row);
            table.insert(row);
          }
          if (out.full) await out.drain();
        }
        for (const row of below) {
          if (table.passed + 1 < at + replace) table.remove(row);
          else table.keep(row);
          if (out.full) await out.drain();
        }
        table.finish("added");
      },
    };
  },
});
