import { defineCommand, eachRow, renamedField } from "../../core/table/index.js";

export default defineCommand({
  name: "csv2ltsv",
  summary: "Write each row as a line of labelled, tab-separated values",
  description: "It is csv --to ltsv, with _ for each colon in a name.",
  implies: { to: "ltsv" },
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Label each cell",
      args: [],
      input: ["path,http:status", "/a,200"],
      output: ["path:/a\thttp_status:200"],
    },
  ],
  start({ header, out }) {
    out.header(header.fields.map((field) => renamedField(field, field.name.replaceAll(":", "_"))));
    return eachRow(out);
  },
});
