import { defineCommand } from "../../core/table/index.js";
import { FUNCTIONS_HELP, Groups, aggOption, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { addWindowFields, parseWindowSpecs } from "../../engines/aggregate/window/index.js";

export default defineCommand({
  name: "window",
  summary: "Add running sums, ranks, shares and group totals to each row",
  description: [
    "Adds a field for each -a, computed within the row's group and in input order. An aggregate gives the group's " +
      `value on each of its rows. ${FUNCTIONS_HELP}`,
    "There are also cumsum, cummin and cummax (the sum, minimum or maximum so far), lag and lead (the cell of the " +
      "row before or after; lag12 is 12 rows before), delta (the change from the row before, in days for dates), " +
      "share (the fraction of the group's sum), rank (1 for the largest number or latest date; ties go 1, 1, 3), " +
      "ntile4 (1 for the smallest quarter of the rows and 4 for the largest; ties go in input order), ma3 and msum3 " +
      "(the mean or sum of this row and the two before) and a bare index (1, 2, ...). Any other number can take the " +
      "place of 12, 4 or 3. Each is empty where a cell that it needs is missing; cumsum, cummin and cummax carry on " +
      "after it.",
    "With an aggregate, lead, share, rank or ntile, rows are held until the end, within --memory. Otherwise they " +
      "are written as they are read.",
  ].join("\n\n"),
  options: { agg: { ...aggOption.agg, required: true }, ...groupOptions },
  examples: [
    {
      title: "A running balance for each account",
      args: ["-g", "account", "-a", "balance=cumsum:amount"],
      input: ["account,amount", "cash,20.10", "bank,500", "cash,-4.35"],
      output: ["account,amount,balance", "cash,20.10,20.1", "bank,500,500", "cash,-4.35,15.75"],
    },
    {
      title: "Compare each shop with the others",
      args: ["-a", "rank:sales", "-a", "share:sales", "-a", "mean:sales"],
      input: ["shop,sales", "Oslo,15", "Bern,45"],
      output: ["shop,sales,sales_rank,sales_share,sales_mean", "Oslo,15,2,0.25,30", "Bern,45,1,0.75,30"],
    },
    {
      title: "The days since the last reading, and the highest so far",
      args: ["-a", "days=delta:day", "-a", "record=cummax:level"],
      input: ["day,level", "27.02.2024,4", "01.03.2024,7", "02.03.2024,5"],
      output: ["day,level,days,record", "27.02.2024,4,,4", "01.03.2024,7,3,7", "02.03.2024,5,1,7"],
    },
  ],
  check: (options) => void parseWindowSpecs(options.agg),
  start(context) {
    const { options, header, input, workspace } = context;
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    return addWindowFields(context, groups, parseWindowSpecs(options.agg, header));
  },
});
