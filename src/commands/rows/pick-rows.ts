import { atMostOneOf, defineCommand, emitAll, option } from "../../core/table/index.js";
import { Groups, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { FractionOfGroups, SampleOfGroups } from "../../engines/random/group-samples.js";
import { RowSample } from "../../engines/random/sample.js";
import { randomSource, seedOption } from "../../engines/random/source.js";

export default defineCommand({
  name: "pick-rows",
  aliases: ["sample", "pick"],
  summary: "Keep a random sample of the rows",
  description:
    "No row is picked twice, and the rows keep their order. If there are too few, all are kept. " +
    "With -g, -n or --fraction holds for each group. A fraction is rounded to the nearest whole row.",
  options: {
    numRows: option.integer({ short: "n", aliases: ["num"], min: 0, help: "How many rows to pick (default: 1)" }),
    fraction: option.number({ min: 0, max: 1, help: "Pick this share of the rows instead, such as 0.1" }),
    ...groupOptions,
    ...seedOption,
  },
  examples: [
    {
      title: "Draw two winners",
      args: ["-n", "2", "--seed", "2024"],
      input: ["name", "Ann", "Bo", "Cy", "Di"],
      output: ["name", "Ann", "Di"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["numRows", "fraction"]);
  },
  async start({ options, header, input, out, workspace }) {
    const { numRows = 1, fraction, group } = options;
    const random = await randomSource(options.seed);
    const groups = new Groups(input, workspace, groupFields(header, group), options);
    const sample =
      fraction !== undefined
        ? new FractionOfGroups(fraction, groups, random, workspace)
        : group.length > 0
          ? new SampleOfGroups(numRows, groups, random, workspace)
          : new RowSample(numRows, random, workspace);
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) sample.offer(row);
      },
      end: () => emitAll(out, sample),
    };
  },
});
