import { defineCommand } from "../../core/table/index.js";
import { hashOption } from "../../engines/expr/options.js";
import { checkRowOrder, firstOutOfOrder, rowOrder, rowOrderOptions } from "../../engines/sorting/index.js";

export default defineCommand({
  name: "sorted-rows",
  aliases: ["sorted"],
  summary: "Check that the rows are in order",
  description:
    "The exit status is 1 if sort-rows with the same options would move a row. The first such row ends the check.",
  options: { ...rowOrderOptions, ...hashOption },
  output: "text",
  examples: [
    {
      title: "These scores do not fall all the way",
      args: ["-f", "-score"],
      input: ["team,score", "red,12", "blue,7", "green,9"],
      output: [],
      exit: 1,
    },
  ],
  check: checkRowOrder,
  async start({ options, input, workspace, fail }) {
    const row = await firstOutOfOrder(await rowOrder(input, options), input, workspace);
    if (row) fail("the rows are not sorted: this one belongs before the one above it", row);
    return {};
  },
});
