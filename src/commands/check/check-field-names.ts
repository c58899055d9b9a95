import { quoted } from "../../core/diagnostics/index.js";
import { defineCommand } from "../../core/table/index.js";

export default defineCommand({
  name: "check-field-names",
  summary: "Check that no field name is empty or repeated",
  description: "A name of only white space counts as empty.",
  output: "text",
  examples: [{ title: "A repeated name fails", args: [], input: ["tool,qty,qty", "saw,3,4"], output: [], exit: 1 }],
  start({ input, fail }) {
    for (const { header } of input.stacked ?? [input])
      header.names.forEach((name, index) => {
        const first = header.exactly(name)[0]!;
        if (name.trim() === "") fail(`field ${index + 1} has no name`, header);
        else if (first < index)
          fail(`field ${index + 1} repeats ${quoted(name)}, the name of field ${first + 1}`, header);
      });
    return {};
  },
});
