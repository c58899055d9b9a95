import { defineCommand, eachRow, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption, requireAssignment, STREAMS_IF_PURE } from "../../engines/expr/index.js";

export default defineCommand({
  name: "munge-rows",
  aliases: ["munge-row"],
  summary: "Change any cells of each row with JavaScript code",
  description: "Only assignments count: the code's value is not used, and the other cells stay as they are.",
  options: {
    eval: option.code({ ...EVAL, help: "Assigns to $name, $_.name or $_[0]" }),
    ...hashOption,
  },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "Restock what has run low",
      args: ["-e", 'if ($qty < 5) { $qty += 20; $state = "ordered" }'],
      input: ["code,qty,state", "007,3,low", "008,40,fine"],
      output: ["code,qty,state", "007,23,ordered", "008,40,fine"],
    },
  ],
  start({ options, input, out }) {
    const code = new RowCode(options.eval, input, { forEffect: true });
    requireAssignment(options.eval, "-e");
    out.header(code.changedFields());
    return eachRow(out, (row) => {
      code.run(row);
      return row;
    });
  },
});
