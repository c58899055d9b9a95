import { Projection, defineCommand, eachRow } from "../../core/table/index.js";
import { randomSource, seedOption } from "../../engines/random/source.js";

export default defineCommand({
  name: "shuf-fields",
  summary: "Put the fields in a random order",
  options: seedOption,
  examples: [
    {
      title: "Shuffle the answers of a quiz",
      args: ["--seed", "may"],
      input: ["a,b,c", "Oslo,Lima,Rome"],
      output: ["c,b,a", "Rome,Lima,Oslo"],
    },
  ],
  async start({ options, header, out, workspace }) {
    const random = await randomSource(options.seed);
    const order = header.indexes();
    for (let last = order.length - 1; last > 0; last--) {
      const other = Math.floor(random() * (last + 1));
      [order[last], order[other]] = [order[other]!, order[last]!];
    }
    const shuffled = new Projection(workspace, order);
    out.header(header.fieldsAt(order));
    return eachRow(out, (row) => shuffled.of(row));
  },
});
