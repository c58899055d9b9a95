import { defineCommand } from "../../core/table/index.js";
import { TEXT_FIELDS_HELP, summaryOptions } from "../../engines/aggregate/summary/summary-row.js";
import { PARALLEL_TOTALS, totalsRow } from "../../engines/aggregate/summary/totals.js";

export default defineCommand({
  name: "sum",
  summary: "Add up each field, exactly",
  description: TEXT_FIELDS_HELP,
  options: summaryOptions,
  parallel: PARALLEL_TOTALS,
  examples: [
    {
      title: "Add amounts as a bank writes them",
      args: ["-f", "amount"],
      input: ["payee;amount", "Salary;2.100,10", "Rent;-850,00"],
      output: ["amount", "1250.1"],
    },
    {
      title: "Put the totals below the rows",
      args: ["--with-data-rows"],
      input: ["hours,km", "0.1,12", "0.2,NA"],
      output: ["hours,km", "0.1,12", "0.2,NA", "0.3,12"],
    },
  ],
  start: (context) => totalsRow(context, (sum) => sum.total),
});
