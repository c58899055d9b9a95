import { defineCommand, renamedFields, uniqueNames } from "../../core/table/index.js";
import { groupHandler } from "../../engines/aggregate/group-handler.js";
import { Aggregates, FUNCTIONS_HELP, Groups } from "../../engines/aggregate/index.js";
import { aggOption, groupFields, groupOptions, isMergeable, parseAggregates } from "../../engines/aggregate/index.js";

export default defineCommand({
  name: "groupby",
  summary: "Count, add up or otherwise summarise each group of rows",
  description:
    "Writes the group fields and then the aggregates, by default count. Groups come in order of first appearance, " +
    `and without -g all rows are one group.\n\n${FUNCTIONS_HELP}`,
  options: { ...groupOptions, ...aggOption },
  parallel: { of: ({ agg }) => (parseAggregates(agg).every(isMergeable) ? "gathers" : undefined) },
  examples: [
    {
      title: "Orders and takings per city",
      args: ["-g", "city", "-a", "count", "-a", "takings=sum:amount"],
      input: ["city,amount", "Oslo,19.90", "Lima,5", "Oslo,0.20"],
      output: ["city,count,takings", "Oslo,2,20.1", "Lima,1,5"],
    },
    {
      title: "Two functions of two fields",
      args: ["-g", "shop", "-a", "mean,max:tea,jam"],
      input: ["shop,tea,jam", "Ely,1,10", "Ely,3,30"],
      output: ["shop,tea_mean,tea_max,jam_mean,jam_max", "Ely,2,3,20,30"],
    },
    {
      title: "The typical wait and the latest day, over all rows",
      args: ["-a", "median:wait", "-a", "max:day"],
      input: ["day,wait", "30.01.2024,4", "02.02.2024,NA", "31.01.2024,9"],
      output: ["wait_median,day_max", "6.5,2024-02-02"],
    },
  ],
  check: (options) => void parseAggregates(options.agg),
  start({ options, header, input, out, workspace }) {
    const specs = parseAggregates(options.agg.length > 0 ? options.agg : ["count"], header);
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    const aggregates = new Aggregates(input, workspace, specs);

    const fields = [...header.fieldsAt(groups.fields), ...aggregates.resultFields];
    out.header(renamedFields(fields, uniqueNames(fields.map(({ name }) => name))), { invented: true });
    return groupHandler(out, workspace, groups, aggregates, specs);
  },
});
