import { atMostOneOf, defineCommand, eachRow, option, renamedFields } from "../../core/table/index.js";
import { hasLineEnd } from "../../engines/cells/line-ends.js";

export default defineCommand({
  name: "replace-newline",
  summary: "Replace the line ends inside cells and names",
  description: "Each run of CR and LF is replaced once, so that every record fits on one line.",
  options: {
    with: option.text({ help: "What to put in their place (default: a space)" }),
    withSpace: option.flag({ help: "Put a space" }),
    withNothing: option.flag({ help: "Put nothing" }),
    withBackslashN: option.flag({ help: "Put a backslash and an n" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "Put each address on one line",
      args: ["--with", " / "],
      input: ["name,address", 'Ines,"4 Mill Lane', 'Leeds"'],
      output: ["name,address", "Ines,4 Mill Lane / Leeds"],
    },
  ],
  check: (options) => void atMostOneOf(options, ["with", "withSpace", "withNothing", "withBackslashN"]),
  start({ options, header, out }) {
    const replacement = options.with ?? (options.withNothing ? "" : options.withBackslashN ? "\\n" : " ");
    // As a function, the replacement keeps its $ signs.
    const replace = (text: string): string => text.replace(/[\r\n]+/g, () => replacement);
    out.header(renamedFields(header.fields, header.names.map(replace)));
    return eachRow(out, (row) => {
      for (let index = 0; index < row.width; index++) {
        if (hasLineEnd(row, index)) row.set(index, replace(row.text(index)));
      }
      return row;
    });
  },
});
