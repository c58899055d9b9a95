import { defineCommand } from "../../core/table/index.js";
import { jsonArray, jsonList } from "../../support/notations/json-text.js";

export default defineCommand({
  name: "csv2td",
  summary: "Print the fields and the rows as one JSON object",
  output: "text",
  writes: { ownFormats: ["json"] },
  reads: { keepTotals: true },
  examples: [
    {
      title: "Keep the names apart from the rows",
      args: [],
      input: ["id,name", "1,Ann", "2,Bo"],
      output: ['{"fields":["id","name"],"rows":[["1","Ann"],["2","Bo"]]}'],
    },
  ],
  start: ({ header, out }) => jsonList(out, `{"fields":${JSON.stringify(header.names)},"rows":[`, jsonArray, "]}"),
});
