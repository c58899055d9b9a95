import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { RowMaker, defineCommand, eachRow, option, type Header } from "../../core/table/index.js";

/** The trimmed names, and where each field goes among them. Names that become equal are one field. */
function mergeNames(header: Header, trim: (name: string) => string): { names: string[]; targets: number[] } {
  const names: string[] = [];
  const known = new Map<string, number>();
  const targets = header.names.map((name, index) => {
    const key = `${header.exactly(name).indexOf(index)} ${trim(name)}`;
    if (!known.has(key)) known.set(key, names.push(trim(name)) - 1);
    return known.get(key)!;
  });
  return { names, targets };
}

export default defineCommand({
  name: "paras2csv",
  summary: "Read paragraphs of name: value lines as rows",
  description:
    "It undoes csv2paras. Cells are matched by name, and the fields are all names of all paragraphs, in the order first seen.",
  options: {
    trimHeader: option.flag({ help: "Remove white space around the names" }),
    ltrimHeader: option.flag({ help: "Remove white space before the names" }),
    rtrimHeader: option.flag({ help: "Remove white space after the names" }),
  },
  implies: { from: "paras" },
  reads: { keepTotals: true },
  examples: [
    {
      title: "Turn notes into a table",
      args: ["--trim-header"],
      input: ["tool: saw", "qty : 3", "", "qty: 1", "tool: awl", "shelf: 04"],
      output: ["tool,qty,shelf", "saw,3,", "awl,1,04"],
    },
  ],
  start({ options, header, out, workspace }) {
    const { names, targets } = mergeNames(header, (name) => {
      const text = options.trimHeader || options.ltrimHeader ? name.trimStart() : name;
      return options.trimHeader || options.rtrimHeader ? text.trimEnd() : text;
    });
    out.header(names);
    if (names.length === header.width) return eachRow(out);
    const maker = new RowMaker(workspace, names.length);
    return eachRow(out, (row) => {
      const merged = maker.make([], row.line);
      targets.forEach((target, index) => {
        if (row.isEmpty(index)) return;
        if (!merged.isEmpty(target)) {
          const hint = "rename one, or do not trim the names";
          throw errorAt(row, `the paragraph has two values for ${quoted(names[target]!)}`, { hint });
        }
        merged.copy(target, row, index);
      });
      return merged;
    });
  },
});
