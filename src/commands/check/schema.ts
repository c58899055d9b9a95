import { defineCommand } from "../../core/table/index.js";
import { SchemaInference } from "../../engines/schema/index.js";

export default defineCommand({
  name: "schema",
  summary: "Print a Frictionless Table Schema that the table passes",
  description:
    "A field has the type that stats shows, with the marks, formats and missing values that its cells need. If the standard cannot state them, it is a string. " +
    "A field with no missing cell is required. Saved as NAME.schema.json beside NAME.csv, it is what validate uses.",
  output: "text",
  writes: { textKinds: ["json", "yaml"] },
  examples: [
    {
      title: "Dates, of which one is not known yet",
      args: [],
      input: ["due", "2031-05-04", '""'],
      output: ["{", '  "fields": [', "    {", '      "name": "due",', '      "type": "date"', "    }", "  ]", "}"],
    },
  ],
  start({ input, out, workspace }) {
    const inference = new SchemaInference(input, workspace);
    return {
      rows: (batch) => inference.add(batch),
      end: () => out.text(`${JSON.stringify(inference.descriptor(), undefined, 2)}\n`),
    };
  },
});
