import { defineCommand, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption, STREAMS_IF_PURE } from "../../engines/expr/index.js";
import { printingTo } from "../../engines/expr/printing.js";

export default defineCommand({
  name: "map",
  summary: "Print the value of JavaScript code for each row",
  options: {
    eval: option.code({ ...EVAL, help: "Gives the text to print" }),
    noAddNewline: option.flag({ help: "Add no line end to a value that lacks one" }),
    ...hashOption,
  },
  output: "text",
  writes: { textKinds: ["text"] },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "A shopping list",
      args: ["-e", "`${$qty} x ${$item}`"],
      input: ["item,qty", "tea,2", "rice,1"],
      output: ["2 x tea", "1 x rice"],
    },
  ],
  start({ options, input, out }) {
    const code = new RowCode(options.eval, input, { scope: printingTo(out) });
    return {
      rows(batch) {
        for (const row of batch) {
          const text = code.text(code.run(row));
          out.text(options.noAddNewline || text.endsWith("\n") ? text : `${text}\n`);
        }
      },
    };
  },
});
