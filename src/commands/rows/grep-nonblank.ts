import { defineCommand } from "../../core/table/index.js";
import { isBlank } from "../../engines/cells/blank.js";

export default defineCommand({
  name: "grep-nonblank",
  summary: "Drop the rows whose cells are all empty",
  description: "A cell of spaces is not empty. To drop such rows too, run trim first.",
  parallel: "streams",
  examples: [
    {
      title: "Drop a row of empty quotes",
      args: [],
      input: ["tool,qty", "saw,", '"",""', ",4"],
      output: ["tool,qty", "saw,", ",4"],
    },
  ],
  start({ header, out }) {
    const fields = header.indexes();
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) if (!isBlank(row, fields)) out.row(row);
      },
    };
  },
});
