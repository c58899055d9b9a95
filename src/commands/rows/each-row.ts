import { defineCommand, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption } from "../../engines/expr/index.js";
import { printingTo } from "../../engines/expr/printing.js";

export default defineCommand({
  name: "each-row",
  summary: "Run JavaScript code for each row",
  description: "The output is only what the code prints with console.log.",
  options: {
    eval: option.code({ ...EVAL, help: "The code to run; its value is not used" }),
    ...hashOption,
  },
  output: "text",
  writes: { textKinds: ["text"] },
  examples: [
    {
      title: "Name what is sold out",
      args: ["-e", 'if ($qty === 0) console.log($item, "is sold out")'],
      input: ["item,qty", "tea,2", "rice,0"],
      output: ["rice is sold out"],
    },
  ],
  start({ options, input, out }) {
    const code = new RowCode(options.eval, input, { forEffect: true, scope: printingTo(out) });
    return {
      rows(batch) {
        for (const row of batch) code.run(row);
      },
    };
  },
});
