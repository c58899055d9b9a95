import { NumberList } from "../../core/spill/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { Groups, groupFields, groupOptions } from "../../engines/aggregate/index.js";

export default defineCommand({
  name: "head",
  summary: "Keep the first rows, or those of each group",
  description: "Rows keep their order. Without -g, the reading stops as soon as there are enough.",
  options: {
    numRows: option.integer({ short: "n", default: 10, help: "How many rows to keep" }),
    ...groupOptions,
  },
  examples: [
    {
      title: "Look at the start of a table",
      args: ["-n", "2"],
      input: ["sku,qty", "A1,4", "B2,9", "C3,1"],
      output: ["sku,qty", "A1,4", "B2,9"],
    },
    {
      title: "Each customer's first order",
      args: ["-n", "1", "-g", "customer"],
      input: ["customer,order", "Ida,101", "Ida,102", "Max,103"],
      output: ["customer,order", "Ida,101", "Max,103"],
    },
  ],
  reads: { skipSample: true, keepTotals: true },
  start({ options, header, input, out, workspace, stop }) {
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    const seen = new NumberList(workspace);
    const hasEnough = (): boolean => options.group.length === 0 && seen.get(0) >= options.numRows;
    out.header(header.fields);
    if (hasEnough()) stop();
    return {
      rows(batch) {
        for (const row of batch) if (seen.increase(groups.add(row), 1) <= options.numRows) out.row(row);
        if (hasEnough()) stop();
      },
    };
  },
});
