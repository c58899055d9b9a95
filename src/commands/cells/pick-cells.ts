import { Projection, defineCommand, emitAll, type Row } from "../../core/table/index.js";
import { RowSample, sizeOption } from "../../engines/random/sample.js";
import { randomSource, seedOption } from "../../engines/random/source.js";
import { untypedField } from "../../core/values/index.js";

export default defineCommand({
  name: "pick-cells",
  summary: "List a random sample of the cells",
  description: "No cell is picked twice, and the cells come in reading order. If there are too few, all are listed.",
  output: "report",
  options: { ...sizeOption("cells", 0), ...seedOption },
  examples: [
    {
      title: "Spot-check two readings",
      args: ["-n", "2", "--seed", "2024"],
      input: ["am,pm", "11,17", "12,19"],
      output: ["value", "11", "19"],
    },
  ],
  async start({ options, header, out, workspace }) {
    const sample = new RowSample(options.num, await randomSource(options.seed), workspace);
    const cells = header.indexes().map((index) => {
      let alone: Projection | undefined;
      return (row: Row) => (alone ??= new Projection(workspace, [index])).of(row);
    });
    out.header([untypedField("value", header.fields)], { invented: true });
    return {
      rows(batch) {
        for (const row of batch) for (const cell of cells) sample.offer(row, cell);
      },
      end: () => emitAll(out, sample),
    };
  },
});
