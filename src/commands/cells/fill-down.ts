import { LatestRows } from "../../core/spill/index.js";
import { Projection, defineCommand, eachRow, option, type Row } from "../../core/table/index.js";
import { Groups, groupFields, groupOptions } from "../../engines/aggregate/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

export default defineCommand({
  name: "fill-down",
  summary: "Fill empty cells with the last value above them",
  description: "Only empty cells are filled: NA and a space are values. With -g, the value comes from the same group.",
  options: {
    field: option.fields({ short: "f", help: "A field to fill (default: all)" }),
    ...groupOptions,
  },
  examples: [
    {
      title: "Repeat a label that a spreadsheet shows only once",
      args: ["-f", "region"],
      input: ["region,city", "North,Oslo", ",Bergen", "South,Rome"],
      output: ["region,city", "North,Oslo", "North,Bergen", "South,Rome"],
    },
    {
      title: "Carry each product's last price forward",
      args: ["-g", "item"],
      input: ["item,price", "tea,2.50", "jam,4", "tea,"],
      output: ["item,price", "tea,2.50", "jam,4", "tea,2.50"],
    },
  ],
  start({ options, header, input, out, workspace }) {
    const groups = new Groups(input, workspace, groupFields(header, options.group), options);
    const fields = namedOrRest(header, options.field, groups.fields);
    const chosen = new Projection(workspace, fields);
    // Once filled, a group's previous row holds the last value of every field.
    const previous = new LatestRows(workspace);
    out.header(header.fields);
    return eachRow(out, (row) => {
      const group = groups.add(row);
      let above: Row | undefined;
      let hasValue = false;
      for (let at = 0; at < fields.length; at++) {
        if (!row.isEmpty(fields[at]!)) hasValue = true;
        else if ((above ??= previous.get(group)) && !above.isEmpty(at)) row.copy(fields[at]!, above, at);
      }
      if (hasValue) previous.set(group, chosen.of(row));
      return row;
    });
  },
});
