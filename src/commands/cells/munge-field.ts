import { counted, quoted } from "../../core/diagnostics/index.js";
import { defineCommand, eachRow, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption, STREAMS_IF_PURE } from "../../engines/expr/index.js";

export default defineCommand({
  name: "munge-field",
  summary: "Change one field's cells with JavaScript code",
  description:
    "The cell becomes $_ if the code assigns that, and otherwise the code's value, unless that is undefined; a note counts such cells.",
  options: {
    field: option.field({ short: "f", aliases: ["include-field"], required: true, help: "The field to change" }),
    eval: option.code({ ...EVAL, help: "Gives the new cell; $_ is the old one, as text" }),
    ...hashOption,
  },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "Write the codes in capitals",
      args: ["-f", "code", "-e", "$_.toUpperCase()"],
      input: ["code,qty", "ab-1,007"],
      output: ["code,qty", "AB-1,007"],
    },
  ],
  start({ options, header, input, out, notes }) {
    const index = header.indexOf(options.field);
    const code = new RowCode(options.eval, input, { subject: index, forEffect: true });
    out.header(code.changedFields());
    let left = 0;
    return {
      ...eachRow(out, (row) => {
        const value = code.run(row);
        if (code.subjectAssigned) row.set(index, code.text(code.subject, index));
        else if (value !== undefined) row.set(index, code.text(value, index));
        else if (!code.hasAssigned(index)) left++;
        return row;
      }),
      parts: {
        take() {
          const part = left;
          left = 0;
          return part;
        },
        merge: (part: number) => void (left += part),
      },
      end() {
        if (left === 0) return;
        const cells = `${counted(left, "cell")} of ${quoted(header.names[index]!)}`;
        notes.note(`${cells} left unchanged, as the code gave undefined`, { file: input.name });
      },
    };
  },
});
