import { defineCommand } from "../../core/table/index.js";

export default defineCommand({
  name: "check-rows",
  summary: "Check that every row has as many cells as the header",
  description: "It names each row that is shorter or longer, and then exits with status 1.",
  output: "text",
  reads: { reportRagged: true },
  examples: [{ title: "A short row fails", args: [], input: ["tool,qty", "saw,3", "awl"], output: [], exit: 1 }],
  // Only the reader sees a record's own length. It reports the failures while the rows are read.
  start: () => ({ rows() {} }),
});
