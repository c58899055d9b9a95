import { defineCommand, emitAll } from "../../core/table/index.js";

export default defineCommand({
  name: "list-field-names",
  aliases: ["headers"],
  summary: "List the fields with their numbers",
  output: "report",
  examples: [
    {
      title: "Find a field's number",
      args: [],
      input: ["sku,colour", "A1,red"],
      output: ["name,index", "sku,1", "colour,2"],
    },
  ],
  start({ header, out }) {
    out.header(["name", "index"], { invented: true });
    const rows = header.names.map((name, index) => [name, String(index + 1)]);
    return { end: () => emitAll(out, rows) };
  },
});
