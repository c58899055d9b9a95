import { defineCommand, eachRow } from "../../core/table/index.js";

export default defineCommand({
  name: "csv",
  aliases: ["csv2csv"],
  summary: "Read a table and write it again, as plain CSV or another dialect",
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Turn a European export into plain CSV",
      args: [],
      input: ['"item";"price"', '"tea";"4,50"'],
      output: ["item,price", 'tea,"4,50"'],
    },
  ],
  start({ header, out }) {
    out.header(header.fields);
    return eachRow(out);
  },
});
