import { Projection, defineCommand, option, type Field, type Table } from "../../core/table/index.js";
import { jsonItems, jsonItemsField } from "../../engines/cells/json-items.js";
import { splitter } from "../../engines/cells/parts.js";

/** The items are a new column, but cells that hold a single one are spelled as before. */
function itemsField({ header, sample }: Table, index: number, itemsOf: (text: string) => string[]): Field {
  const name = header.names[index]!;
  const hasLists = sample.some((row) => !row.isEmpty(index) && itemsOf(row.text(index))[0] !== row.text(index).trim());
  if (!hasLists) return { name, reading: () => ({ ...header.reading(index), isDeclared: false }) };
  return jsonItemsField(
    name,
    sample.map((row) => row.text(index)),
  );
}

export default defineCommand({
  name: "explode",
  summary: "Make a row of each item in a cell's list",
  description:
    "Without --sep, a cell that holds a JSON array gives that array's items, and any other is cut at semicolons. " +
    "Items that are cut out are trimmed. Empty ones and nulls are dropped. A row with no items stays, with an empty cell.",
  options: {
    field: option.field({ short: "f", required: true, help: "The field that holds the lists" }),
    sep: option.text({ help: "What stands between the items (default: ;)" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "A row for each language",
      args: ["-f", "speaks"],
      input: ["name,speaks", "Ines,pt; en", "Tom,"],
      output: ["name,speaks", "Ines,pt", "Ines,en", "Tom,"],
    },
    {
      title: "The items of a JSON array",
      args: ["-f", "sizes"],
      input: ["item,sizes", 'boot,"[38, 40.5]"'],
      output: ["item,sizes", "boot,38", "boot,40.5"],
    },
  ],
  check: ({ sep }) => void splitter(sep ?? ";"),
  start({ options, header, input, out, workspace }) {
    const index = header.indexOf(options.field);
    const split = splitter(options.sep ?? ";");
    const itemsOf = options.sep === undefined ? (text: string) => jsonItems(text) ?? split(text) : split;
    const copies = new Projection(workspace, header.indexes());
    out.header(header.fields.with(index, itemsField(input, index, itemsOf)));
    return {
      async rows(batch) {
        for (const row of batch) {
          const text = row.text(index);
          const parts = itemsOf(text).filter((part) => part !== "");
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
