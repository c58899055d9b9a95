import { counted, quoted } from "../../core/diagnostics/index.js";
import { defineCommand, eachRow, option } from "../../core/table/index.js";
import { EVAL, RowCode, hashOption, STREAMS_IF_PURE } from "../../engines/expr/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

export default defineCommand({
  name: "munge-field",
  summary: "Change the cells of some fields with JavaScript code",
  description:
    "The cell becomes $_ if the code assigns that, and otherwise the code's value, unless that is undefined; a note counts such cells. With several fields, the code runs for each, and reads the cells as they were.",
  options: {
    field: option.fields({ short: "f", aliases: ["include-field"], required: true, help: "The fields to change" }),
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
    const indexes = namedOrRest(header, options.field);
    const codes = indexes.map((subject) => new RowCode(options.eval, input, { subject, forEffect: true }));
    const changed = codes.map((code) => code.changedFields());
    out.header(header.fields.map((_, index) => (changed[indexes.indexOf(index)] ?? changed[0]!)[index]!));
    const texts = new Array<string | undefined>(codes.length).fill(undefined);
    let left = indexes.map(() => 0);
    return {
      ...eachRow(out, (row) => {
        for (let at = 0; at < codes.length; at++) {
          const code = codes[at]!;
          const index = indexes[at]!;
          const value = code.run(row);
          if (code.subjectAssigned) texts[at] = code.text(code.subject, index);
          else texts[at] = value === undefined ? undefined : code.text(value, index);
          if (texts[at] === undefined && !code.hasAssigned(index)) left[at]!++;
        }
        for (let at = 0; at < codes.length; at++) if (texts[at] !== undefined) row.set(indexes[at]!, texts[at]!);
        return row;
      }),
      parts: {
        take() {
          const part = left;
          left = indexes.map(() => 0);
          return part;
        },
        merge: (part: number[]) => part.forEach((count, at) => (left[at]! += count)),
      },
      end() {
        const cells = left.flatMap((count, at) =>
          count > 0 ? `${counted(count, "cell")} of ${quoted(header.names[indexes[at]!]!)}` : [],
        );
        if (cells.length > 0)
          notes.note(`${cells.join(", ")} left unchanged, as the code gave undefined`, { file: input.name });
      },
    };
  },
});
