import { defineCommand } from "../../table/index.js";
import { fillPlaceholders } from "../../templates/placeholders.js";

export default defineCommand({
  name: "fill-template",
  summary: "Fill a template with each row",
  description: "Each [[NAME]] becomes that field's cell. A line of --- stands between the documents.",
  args: [{ name: "TEMPLATE", complete: "file" }],
  output: "text",
  examples: [
    {
      title: "A note for each person",
      args: ["note.txt"],
      input: ["name,shelf", "Ines,04", "Kofi,17"],
      files: { "note.txt": ["[[name]], shelf [[shelf]] is yours."] },
      output: ["Ines, shelf 04 is yours.", "---", "Kofi, shelf 17 is yours."],
    },
  ],
  start: (context) => fillPlaceholders(context, context.args[0]!),
});
