import { KeyBytes, RowSorter } from "../../core/spill/index.js";
import { defineCommand, emitAll } from "../../core/table/index.js";
import { randomSource, seedOption } from "../../engines/random/source.js";

export default defineCommand({
  name: "shuf-rows",
  aliases: ["shuf"],
  summary: "Put the rows in a random order",
  reorders: true,
  options: seedOption,
  examples: [
    {
      title: "Draw an order of speakers",
      args: ["--seed", "spring"],
      input: ["name", "Ann", "Bo", "Cy"],
      output: ["name", "Bo", "Ann", "Cy"],
    },
  ],
  async start({ options, header, out, workspace }) {
    // Sorting by random keys is uniform, and gives the same order whether or not the rows spill.
    const random = await randomSource(options.seed);
    const sorter = new RowSorter(workspace);
    const key = new KeyBytes(workspace);
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) sorter.add(row, key.clear().number(random()));
      },
      end: () => emitAll(out, sorter),
    };
  },
});
