import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand } from "../../core/table/index.js";
import {
  hasSelection,
  nothingChosen,
  selectFields,
  selectedNames,
  selectionOptions,
} from "../../engines/fields/selection.js";
import { writeFields } from "../../engines/fields/write-fields.js";

export default defineCommand({
  name: "select-fields",
  aliases: ["select", "cut"],
  shorthand: {
    names: ["select", "cut"],
    option: "field",
    argument: {
      name: "FIELDS",
      complete: "field-list",
      unless: ["field", "fieldPat", "includeAllFields", "excludeField", "excludeFieldPat", "excludeAllFields"],
    },
  },
  summary: "Keep some fields, in the order asked",
  options: {
    ...selectionOptions,
    field: { ...selectionOptions.field, aliases: [...(selectionOptions.field.aliases ?? []), "c"] },
  },
  output: { of: (options) => (options.showSelectedFields ? "text" : "table") },
  parallel: "streams",
  examples: [
    {
      title: "The id, then every field that starts with q",
      args: ["-f", "id", "--field-pat", "^q"],
      input: ["q1,q2,id,note", "4,5,9,late"],
      output: ["id,q1,q2", "9,4,5"],
    },
  ],
  check(options) {
    if (!hasSelection(options)) throw usageError("no field is chosen", "name some with -f, --field-pat or -F");
  },
  start(context) {
    const { options, header, out } = context;
    const indexes = selectFields(header, options);
    if (options.showSelectedFields) return { end: () => out.text(selectedNames(header, indexes)) };
    if (indexes.length === 0) throw nothingChosen(header);
    return writeFields(context, indexes);
  },
});
