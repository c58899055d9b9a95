import { defineCommand, eachRow } from "../../core/table/index.js";

export default defineCommand({
  name: "csv2tsv",
  summary: "Write a table with tabs and no quotes",
  description: "It is csv --output-tsv. A cell that holds a tab or a line end is an error.",
  implies: { outputTsv: true },
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "A comma needs no quotes between tabs",
      args: [],
      input: ["item,price", 'tea,"4,50"'],
      output: ["item\tprice", "tea\t4,50"],
    },
  ],
  start({ header, out }) {
    out.header(header.fields);
    return eachRow(out);
  },
});
