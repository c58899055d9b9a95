import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import { defineCommand } from "../../core/table/index.js";
import { hasSelection, selectFields, selectedNames, selectionOptions } from "../../engines/fields/selection.js";
import { writeFields } from "../../engines/fields/write-fields.js";

export default defineCommand({
  name: "delete-fields",
  summary: "Remove some fields",
  description: "The options choose fields as in select-fields, and the chosen ones are removed. -F spares a field.",
  options: selectionOptions,
  output: { of: (options) => (options.showSelectedFields ? "text" : "table") },
  parallel: "streams",
  examples: [
    {
      title: "Drop the phone number and every field that starts with old_",
      args: ["-f", "phone", "--field-pat", "^old_"],
      input: ["id,old_id,name,phone", "7,A-12,Ines,555 0100"],
      output: ["id,name", "7,Ines"],
    },
  ],
  check(options) {
    if (!hasSelection(options)) throw usageError("no field is chosen", "name those to delete with -f or --field-pat");
  },
  start(context) {
    const { options, header, out } = context;
    const chosen = selectFields(header, options);
    if (options.showSelectedFields) return { end: () => out.text(selectedNames(header, chosen)) };
    const deleted = new Set(chosen);
    const kept = header.indexes().filter((index) => !deleted.has(index));
    if (kept.length === 0)
      throw new CsvuError("no field would be left", { code: "field", file: header.file, hint: "spare one with -F" });
    return writeFields(context, kept);
  },
});
