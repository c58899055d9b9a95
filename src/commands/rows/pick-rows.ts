import { defineCommand, emitAll } from "../../core/table/index.js";
import { RowSample, sizeOption } from "../../engines/random/sample.js";
import { randomSource, seedOption } from "../../engines/random/source.js";

export default defineCommand({
  name: "pick-rows",
  aliases: ["pick"],
  summary: "Keep a random sample of the rows",
  description: "No row is picked twice, and the rows keep their order. If there are too few, all are kept.",
  options: { ...sizeOption("rows", 0), ...seedOption },
  examples: [
    {
      title: "Draw two winners",
      args: ["-n", "2", "--seed", "2024"],
      input: ["name", "Ann", "Bo", "Cy", "Di"],
      output: ["name", "Ann", "Di"],
    },
  ],
  async start({ options, header, out, workspace }) {
    const sample = new RowSample(options.num, await randomSource(options.seed), workspace);
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) sample.offer(row);
      },
      end: () => emitAll(out, sample),
    };
  },
});
