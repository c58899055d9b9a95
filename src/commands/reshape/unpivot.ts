import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import { Projection, RowMaker, defineCommand, freeNames, option } from "../../core/table/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";
import { mergedField } from "../../core/values/index.js";

export default defineCommand({
  name: "unpivot",
  aliases: ["melt"],
  summary: "Turn fields into rows: from a wide table to a long one",
  description:
    "Each row gives a row for each -f field, with the -g fields, the field's name and its cell, even an empty one. " +
    "Either list defaults to the fields that are not in the other.",
  options: {
    group: option.fields({ short: "g", help: "A field to repeat on every row" }),
    field: option.fields({ short: "f", help: "A field to turn into rows" }),
    into: option.texts({ placeholder: "NAME", help: "Given twice: the new fields (default: field and value)" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "A row for each town and year",
      args: ["-g", "town", "--into", "year", "--into", "rain"],
      input: ["town,2023,2024", "Bergen,2410,2630", "Leeds,,790"],
      output: ["town,year,rain", "Bergen,2023,2410", "Bergen,2024,2630", "Leeds,2023,", "Leeds,2024,790"],
    },
  ],
  check({ into }) {
    if (into.length === 0 || into.length === 2) return;
    throw usageError("--into needs two names", "give one for the names and one for the cells: --into A --into B");
  },
  start({ options, header, out, workspace }) {
    const named = options.group.map((name) => header.indexOf(name));
    const fields = namedOrRest(header, options.field, named);
    const kept = namedOrRest(header, options.group, fields);
    if (fields.length === 0) {
      const hint = "leave the fields to turn into rows out of -g";
      throw new CsvuError("-g names every field", { code: "field", file: header.file, hint });
    }
    const long = new Projection(workspace, [...kept, -1, -1]);
    const names = new RowMaker(workspace, header.width).make(header.names);
    const [label, value] = freeNames(options.into.length > 0 ? options.into : ["field", "value"], header.namesAt(kept));
    out.header([...header.fieldsAt(kept), label!, mergedField(value!, header.fieldsAt(fields))], { invented: true });
    return {
      async rows(batch) {
        for (const row of batch) {
          const result = long.of(row);
          for (const index of fields) {
            result.point(kept.length, names.start(index), names.end(index));
            result.point(kept.length + 1, row.start(index), row.end(index));
            out.row(result);
            if (out.full) await out.drain();
          }
        }
      },
    };
  },
});
