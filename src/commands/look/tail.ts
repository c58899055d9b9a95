import { defineCommand, emitAll, option } from "../../core/table/index.js";
import { Groups, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { LastRows } from "../../engines/aggregate/ranking/last-rows.js";

export default defineCommand({
  name: "tail",
  summary: "Keep the last rows, or those of each group",
  description: "Rows keep their order. It holds about twice its result, within --memory.",
  options: {
    numRows: option.integer({ short: "n", default: 10, help: "How many rows to keep" }),
    ...groupOptions,
  },
  reads: { keepTotals: true },
  examples: [
    {
      title: "Look at the end of a table",
      args: ["-n", "2"],
      input: ["sku,qty", "A1,4", "B2,9", "C3,1"],
      output: ["sku,qty", "B2,9", "C3,1"],
    },
    {
      title: "Each parcel's latest status",
      args: ["-n", "1", "-g", "parcel"],
      input: ["parcel,status", "P1,packed", "P2,packed", "P1,delivered"],
      output: ["parcel,status", "P2,packed", "P1,delivered"],
    },
  ],
  start({ options, header, input, out, workspace }) {
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    const last = new LastRows(workspace, options.numRows);
    out.header(header.fields);
    return {
      rows(batch) {
        const first = options.group.length > 0 ? 0 : Math.max(0, batch.length - options.numRows);
        for (const row of batch.slice(first)) last.add(groups.add(row), row);
      },
      end: () => emitAll(out, last.rows()),
    };
  },
});
