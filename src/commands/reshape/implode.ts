import { KeyBytes, KeyIndex, NearMisses, NumberList, RowSorter } from "../../core/spill/index.js";
import { Projection, RowBuffer, defineCommand, emitAll, option, type Row } from "../../core/table/index.js";
import { keyFields, keyOptions, untypedField } from "../../core/values/index.js";
import { JoinedCells } from "../../engines/cells/joined-cells.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

export default defineCommand({
  name: "implode",
  summary: "Join rows that differ in one field into one row with a list",
  description:
    "The row stands where the first of them stood. Empty cells are left out of the list, which may have 256 MiB.",
  options: {
    field: option.field({ short: "f", required: true, help: "The field whose cells are joined" }),
    sep: option.text({ default: ";", help: "What to put between them" }),
    ...keyOptions,
  },
  examples: [
    {
      title: "Each person's languages in one cell",
      args: ["-f", "speaks"],
      input: ["name,speaks", "Ines,pt", "Tom,en", "Ines,en"],
      output: ["name,speaks", "Ines,pt;en", "Tom,en"],
    },
  ],
  start({ options, header, input, out, notes, workspace }) {
    const index = header.indexOf(options.field);
    const others = keyFields(input, namedOrRest(header, [], [index]), options);
    const keys = new KeyIndex(workspace, options);
    const nearMisses = new NearMisses(notes, options);
    // Sorted by group: each group's first row, and then the lone cells to add to it.
    const sorted = new RowSorter(workspace);
    const addedCounts = new NumberList(workspace);
    const loneCell = new Projection(workspace, [index]);
    const joined = new JoinedCells(workspace, { index, name: header.names[index]! }, options.sep);
    const key = new KeyBytes(workspace);

    function* joinedRows(): Generator<Row> {
      const buffer = workspace.own(new RowBuffer(header.width, header.file));
      const rows = sorted[Symbol.iterator]();
      const next = (): Row => rows.next().value as Row;
      function* cellsOf(first: Row, added: number): Generator<string> {
        if (!first.isEmpty(index)) yield first.ownText(index);
        for (let count = 0; count < added; count++) yield next().ownText(0);
      }
      for (let group = 0; group < keys.size; group++) {
        buffer.clear();
        const row = buffer.add(next());
        const added = addedCounts.get(group);
        if (added > 0) row.set(index, joined.join(cellsOf(row, added)));
        yield row;
      }
    }

    out.header(header.fields.with(index, untypedField(header.names[index]!, header.fieldsAt([index]))));
    return {
      rows(batch) {
        for (const row of batch) {
          const known = keys.size;
          const group = keys.add(row, others);
          if (!row.isEmpty(index)) joined.measure(group, row);
          if (group === known) {
            nearMisses.see(row, others);
            sorted.add(row, key.clear().number(group));
          } else if (!row.isEmpty(index)) {
            addedCounts.increase(group, 1);
            sorted.add(loneCell.of(row), key.clear().number(group));
          }
        }
      },
      end: () => emitAll(out, joinedRows()),
    };
  },
});
