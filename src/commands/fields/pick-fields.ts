import { Projection, defineCommand, eachRow } from "../../core/table/index.js";
import { Reservoir, sizeOption } from "../../engines/random/sample.js";
import { randomSource, seedOption } from "../../engines/random/source.js";

export default defineCommand({
  name: "pick-fields",
  summary: "Keep a random sample of the fields",
  description: "No field is picked twice, and the fields keep their order. If there are too few, all are kept.",
  options: { ...sizeOption("fields", 1), ...seedOption },
  examples: [
    {
      title: "Keep two of four questions",
      args: ["-n", "2", "--seed", "2024"],
      input: ["q1,q2,q3,q4", "5,3,4,1"],
      output: ["q1,q4", "5,1"],
    },
  ],
  async start({ options, header, out, workspace }) {
    const reservoir = new Reservoir(options.num, await randomSource(options.seed), workspace);
    const indexes = [...reservoir.survivors(header.indexes().filter(() => reservoir.takesNext()))];
    const picked = new Projection(workspace, indexes);
    out.header(header.fieldsAt(indexes));
    return eachRow(out, (row) => picked.of(row));
  },
});
