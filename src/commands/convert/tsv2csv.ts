import { defineCommand, eachRow } from "../../core/table/index.js";

export default defineCommand({
  name: "tsv2csv",
  summary: "Read tab-separated text, in which quotes are ordinary characters",
  description: "It is csv --input-tsv. With --inplace the file gets commas, and quotes where they are needed.",
  implies: { inputTsv: true },
  writes: { inPlaceDialect: { outputSepChar: ",", outputQuoteChar: '"' } },
  parallel: "streams",
  reads: { keepTotals: true },
  examples: [
    {
      title: "Quotes are kept as text",
      args: [],
      input: ["song\tyear", '"Low"\t1977'],
      output: ["song,year", '"""Low""",1977'],
    },
  ],
  start({ header, out }) {
    out.header(header.fields);
    return eachRow(out);
  },
});
