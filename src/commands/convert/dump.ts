import { defineCommand, option } from "../../core/table/index.js";
import { jsonArray, jsonList, jsonObjectMaker } from "../../support/notations/json-text.js";

export default defineCommand({
  name: "dump",
  summary: "Print the table as one line of JSON, with cells as strings",
  output: "text",
  writes: { ownFormats: ["json"] },
  options: {
    hash: option.flag({ short: "H", help: "Make each row an object, instead of an array after the header's" }),
  },
  reads: { keepTotals: true },
  examples: [
    {
      title: "See the exact cells",
      args: [],
      input: ["id,name", "007,Bo "],
      output: ['[["id","name"],["007","Bo "]]'],
    },
    { title: "Rows as objects", args: ["-H"], input: ["id,name", "007,Bo"], output: ['[{"id":"007","name":"Bo"}]'] },
  ],
  start({ options, header, input, out }) {
    if (options.hash) return jsonList(out, "[", jsonObjectMaker(header), "]");
    return jsonList(out, input.hasHeader ? `[${JSON.stringify(header.names)}` : "[", jsonArray, "]");
  },
});
