import { defineCommand, eachRow } from "../../core/table/index.js";

export default defineCommand({
  name: "quote",
  summary: "Put every cell in quotes",
  implies: { outputAlwaysQuote: true },
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "For a program that wants quotes everywhere",
      args: [],
      input: ["id,name,note", '7,"Berg, Ines",'],
      output: ['"id","name","note"', '"7","Berg, Ines",""'],
    },
  ],
  start({ header, out }) {
    out.header(header.fields);
    return eachRow(out);
  },
});
