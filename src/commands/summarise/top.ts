import { defineCommand, emitAll, option } from "../../core/table/index.js";
import { Groups, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { BestRows } from "../../engines/aggregate/ranking/best-rows.js";
import { ScoreColumn } from "../../engines/aggregate/ranking/score-column.js";

export default defineCommand({
  name: "top",
  summary: "Keep the rows with the largest number or latest date",
  description:
    "Writes whole rows, group by group and the best first. Ties keep their order, and rows with a missing value are " +
    "left out. It holds only the rows that may still win, within --memory.",
  reorders: true,
  parallel: "gathers",
  reads: { of: ({ group }) => ({ hasCostlyWorkers: group.length > 0 }) },
  options: {
    field: option.field({ short: "f", required: true, help: "The numbers, dates, months or times to rank by" }),
    numRows: option.integer({ short: "n", default: 10, help: "How many rows to keep" }),
    smallest: option.flag({ help: "Keep the smallest or earliest instead" }),
    ...groupOptions,
  },
  examples: [
    {
      title: "The two largest orders",
      args: ["-f", "total", "-n", "2"],
      input: ["order,total", "101,9.50", "102,120", "103,", "104,35"],
      output: ["order,total", "102,120", "104,35"],
    },
    {
      title: "Each customer's earliest visit",
      args: ["-f", "day", "-n", "1", "-g", "customer", "--smallest"],
      input: ["customer,day", "Ida,02.03.2024", "Max,15.01.2024", "Ida,28.02.2024"],
      output: ["customer,day", "Ida,28.02.2024", "Max,15.01.2024"],
    },
  ],
  start({ options, header, input, out, workspace }) {
    const best = new BestRows(workspace, {
      groups: new Groups(input, workspace, groupFields(header, options.group), options),
      scores: new ScoreColumn(input, header.indexOf(options.field)),
      limit: options.numRows,
      smallest: options.smallest,
    });
    out.header(header.fields);
    return {
      rows: (batch) => best.add(batch),
      parts: best,
      end: () => emitAll(out, best.rows()),
    };
  },
});
