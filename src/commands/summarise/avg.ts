import { defineCommand } from "../../core/table/index.js";
import { TEXT_FIELDS_HELP, summaryOptions } from "../../engines/aggregate/summary/summary-row.js";
import { PARALLEL_TOTALS, totalsRow } from "../../engines/aggregate/summary/totals.js";

export default defineCommand({
  name: "avg",
  summary: "Give the mean of each field",
  description: TEXT_FIELDS_HELP,
  options: summaryOptions,
  parallel: PARALLEL_TOTALS,
  examples: [
    {
      title: "The mean of the scores that were given",
      args: ["-f", "score"],
      input: ["team,score", "red,7", "blue,", "green,8"],
      output: ["score", "7.5"],
    },
  ],
  start: (context) => totalsRow(context, (sum) => sum.mean),
});
