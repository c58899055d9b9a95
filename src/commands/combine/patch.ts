import { NearMisses, RowStore } from "../../core/spill/index.js";
import { defineCommand, eachRow, emitAll, option, type Field, type Row, type Table } from "../../core/table/index.js";
import { keyOptions, filledField, provenReading } from "../../core/values/index.js";
import { Patcher } from "../../engines/diff/patcher.js";
import { readChanges } from "../../engines/diff/read-changes.js";

/** The input's field with the new cells that the changes have for it, if the input has that field. */
function patchedField(input: Table, index: number, changes: Table): Field | undefined {
  if (index < 0) return undefined;
  const [field, value] = [changes.header.width - 3, changes.header.width - 1];
  const isOwn = (change: Row): boolean => change.text(field) === input.header.names[index];
  return filledField(input, index, () => provenReading(changes, value, changes.sample.filter(isOwn)));
}

export default defineCommand({
  name: "patch",
  summary: "Apply the changes that diff listed",
  description:
    "The key is the fields of CHANGES between its first and its last three. New fields and rows go last. " +
    "A cell that does not hold the old value, or a row or field that is absent or already there, is a conflict: " +
    "an error, with nothing written.",
  inputs: ["INPUT", "CHANGES"],
  reads: { lastAsStored: true },
  options: {
    skipApplied: option.flag({ help: "Pass over changes that INPUT already has, as when merging two versions" }),
    ...keyOptions,
  },
  examples: [
    {
      title: "Bring a price list up to date",
      args: ["changes.csv"],
      input: ["item,price", "jam,4.00", "tea,3.20"],
      files: { "changes.csv": ["op,item,field,old,new", "changed,tea,price,3.20,3.50", "added,oat,price,,1.80"] },
      output: ["item,price", "jam,4.00", "tea,3.50", "oat,1.80"],
    },
  ],
  async start({ options, header, input, others, out, notes, workspace }) {
    const table = others[0]!;
    // An empty diff has no header in formats such as JSON.
    if (table.header.width === 0) {
      out.header(header.fields);
      return eachRow(out);
    }
    const changes = await readChanges(table, workspace, options);
    const patcher = new Patcher(input, changes, workspace, options);
    // Even the last change may conflict, and a pipe cannot take rows back.
    const result = new RowStore(workspace);
    return {
      rows(batch) {
        for (const row of batch) {
          const patched = patcher.patch(row);
          if (patched) result.add(patched);
        }
      },
      async end() {
        const nearMisses = new NearMisses(notes, options);
        for (const [, line] of patcher.unmet()) nearMisses.remember(line, changes.layout.key);
        nearMisses.compareAll(result, patcher.key);
        for (const [id, line] of patcher.unmet()) result.add(patcher.added(id, line, nearMisses.found));
        out.header(patcher.names.map((name, at) => patchedField(input, patcher.sources[at]!, table) ?? name));
        await emitAll(out, result);
      },
    };
  },
});
