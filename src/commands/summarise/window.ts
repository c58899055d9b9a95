import { defineCommand } from "../../core/table/index.js";
import { FUNCTIONS_HELP, Groups, aggOption, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { addWindowFields, parseWindowSpecs } from "../../engines/aggregate/window/index.js";

export default defineCommand({
  name: "window",
  summary: "Add running sums, ranks, shares and group totals to each row",
  description: [
    "Adds a field for each -a, computed within the row's group and in input order. An aggregate gives the group's " +
      `value on each of its rows. ${FUNCTIONS_HELP}`,
    "There are also cumsum (the sum so far), lag and lead (the cell of the row before or after), delta (the change " +
      "from the row before), share (the fraction of the group's sum), rank (1 for the largest number or latest date; " +
      "ties go 1, 1, 3), ma3 (the mean of this row and the two before, or any other length) and a bare index " +
      "(1, 2, ...). Each is empty where a cell that it needs is missing; cumsum carries on after it.",
    "With only cumsum, lag, delta, moving means and index, rows are written as they are read. Otherwise they are " +
      "held until the end, within --memory.",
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
  ],
  check: (options) => void parseWindowSpecs(options.agg),
  start(context) {
    const { options, header, input, workspace } = context;
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    return addWindowFields(context, groups, parseWindowSpecs(options.agg));
  },
});
