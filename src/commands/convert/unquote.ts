import { defineCommand, eachRow } from "../../core/table/index.js";

export default defineCommand({
  name: "unquote",
  summary: "Remove the quotes that are not needed",
  implies: { outputFewestQuotes: true },
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Only the cell with a comma keeps its quotes",
      args: [],
      input: ['"id","name","note"', '"7","Berg, Ines",""'],
      output: ["id,name,note", '7,"Berg, Ines",'],
    },
  ],
  start({ header, out }) {
    out.header(header.fields);
    return eachRow(out);
  },
});
