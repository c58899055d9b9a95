import { EVAL, RowCode, hashOption, STREAMS_IF_PURE } from "../../expr/index.js";
import { defineCommand, eachRow, option } from "../../table/index.js";

export default defineCommand({
  name: "munge-field",
  summary: "Change one field's cells with JavaScript code",
  description:
    "The cell becomes $_ if the code assigns that, and otherwise the code's value, unless that is undefined.",
  options: {
    field: option.field({ short: "f", aliases: ["include-field"], required: true, help: "The field to change" }),
    eval: option.code({ ...EVAL, help: "Gives the new cell; $_ is the old one, as text" }),
    ...hashOption,
  },
  inRanges: STREAMS_IF_PURE,
  examples: [
    {
      title: "Write the codes in capitals",
      args: ["-f", "code", "-e", "$_.toUpperCase()"],
      input: ["code,qty", "ab-1,007"],
      output: ["code,qty", "AB-1,007"],
    },
  ],
  start({ options, header, input, out }) {
    const index = header.indexOf(options.field);
    const code = new RowCode(options.eval, input, { ownSubject: true, forEffect: true });
    out.header(header.names);
    return eachRow(out, (row) => {
      const value = code.run(row, row.text(index));
      if (code.subjectAssigned) row.set(index, code.text(code.subject, index));
      else if (value !== undefined) row.set(index, code.text(value, index));
      return row;
    });
  },
});
