import { defineCommand } from "../../core/table/index.js";

export default defineCommand({
  name: "count",
  summary: "Print the number of data rows",
  output: "text",
  writes: { textKinds: ["csv", "tsv", "json"] },
  reads: { skipSample: true, skipCells: true },
  parallel: "gathers",
  examples: [
    { title: "Count rows, not lines", args: [], input: ["id,note", '1,"two', 'lines"', "2,one"], output: ["2"] },
  ],
  start({ out }) {
    let count = 0;
    return {
      rows(batch) {
        count += batch.length;
      },
      parts: {
        take() {
          const part = count;
          count = 0;
          return part;
        },
        merge: (part: number) => void (count += part),
      },
      end: () => out.text(`${count}\n`),
    };
  },
});
