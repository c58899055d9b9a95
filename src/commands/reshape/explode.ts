import { Projection, defineCommand, option } from "../../core/table/index.js";
import { splitter } from "../../engines/cells/parts.js";

export default defineCommand({
  name: "explode",
  summary: "Make a row of each item in a cell's list",
  description: "Items are trimmed and empty ones dropped. A row with no items stays, with an empty cell.",
  options: {
    field: option.field({ short: "f", required: true, help: "The field that holds the lists" }),
    sep: option.text({ default: ";", help: "What stands between the items" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "A row for each language",
      args: ["-f", "speaks"],
      input: ["name,speaks", "Ines,pt; en", "Tom,"],
      output: ["name,speaks", "Ines,pt", "Ines,en", "Tom,"],
    },
  ],
  check: ({ sep }) => void splitter(sep),
  start({ options, header, out, workspace }) {
    const index = header.indexOf(options.field);
    const split = splitter(options.sep);
    const copies = new Projection(workspace, header.indexes());
    out.header(header.names);
    return {
      async rows(batch) {
        for (const row of batch) {
          const text = row.text(index);
          const parts = split(text).filter((part) => part !== "");
          if (parts.length === 0) parts.push("");
          for (const part of parts) {
            const copy = copies.of(row);
            if (part !== text) copy.set(index, part);
            out.row(copy);
            if (out.full) await out.drain();
          }
        }
      },
    };
  },
});
