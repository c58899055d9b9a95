import { defineCommand, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption, STREAMS_IF_PURE } from "../../engines/expr/index.js";

export default defineCommand({
  name: "grep",
  aliases: ["filter"],
  shorthand: { names: ["filter"], option: "eval", argument: { name: "CODE", unless: ["eval"] } },
  summary: "Keep the rows for which JavaScript code is true",
  options: {
    eval: option.code({
      ...EVAL,
      aliases: ["where-code"],
      help: "The test; $name is a field, as a number if it reads as one",
    }),
    ...hashOption,
  },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "Keep large orders from one city",
      args: ["-e", '$qty >= 10 && $city === "Oslo"'],
      input: ["city,qty", "Oslo,12", "Lima,40", "Oslo,9"],
      output: ["city,qty", "Oslo,12"],
    },
  ],
  start({ options, input, out }) {
    const test = new RowCode(options.eval, input, { isTest: true });
    out.header(test.changedFields());
    return { rows: (batch) => test.filter(batch, out) };
  },
});
