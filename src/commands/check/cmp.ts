import { counted, placePrefix, quoted, type Place } from "../../core/diagnostics/index.js";
import { RowCursor, RowMaker, defineCommand, option } from "../../core/table/index.js";
import type { OptionValues, Row, Table } from "../../core/table/index.js";
import { textOptions, applyKeyRules } from "../../core/values/index.js";
import {
  hasSelection,
  nothingChosen,
  selectFields,
  selectedNames,
  selectionOptions,
} from "../../engines/fields/selection.js";

const cmpOptions = {
  detail: option.flag({ short: "l", help: "List every differing cell as rownum,fieldnum,value1,value2" }),
  ...textOptions,
  ignoreLeadingWs: option.flag({ help: "Ignore white space at the start of cells" }),
  ignoreTrailingWs: option.flag({ help: "Ignore white space at the end of cells" }),
  ...selectionOptions,
};

function comparable(cell: string, options: OptionValues<typeof cmpOptions>): string {
  const text = options.ignoreLeadingWs ? cell.trimStart() : cell;
  return applyKeyRules(options.ignoreTrailingWs ? text.trimEnd() : text, options);
}

export default defineCommand({
  name: "cmp",
  summary: "Check that two tables have the same cells",
  description:
    "It compares by position, the header too, and stops at the first difference with exit status 1. " +
    "Dialect and quoting do not count.",
  inputs: ["A", "B"],
  reads: { runsOnEmpty: true },
  options: cmpOptions,
  output: { of: (options) => (options.detail && !options.showSelectedFields ? "report" : "text") },
  examples: [
    {
      title: "List the cells that differ",
      args: ["--detail", "b.csv"],
      input: ["tool,qty", "saw,3"],
      files: { "b.csv": ["tool;qty", "saw;4"] },
      output: ["rownum,fieldnum,value1,value2", "2,2,3,4"],
      exit: 1,
    },
  ],
  start({ options, input: a, others, out, workspace, fail }) {
    const b = others[0]!;
    const [ours, theirs] = [a, b].map(({ header }) =>
      hasSelection(options) && header.width > 0 ? selectFields(header, options) : header.indexes(),
    ) as [number[], number[]];
    if (options.showSelectedFields) return { end: () => out.text(selectedNames(a.header, ours)) };
    // Comparing nothing would pass for "the same".
    if (ours.length + theirs.length === 0 && a.header.width > 0) throw nothingChosen(a.header);
    const shared = Math.min(ours.length, theirs.length);
    let rownum = 0;

    /** Whether to go on. */
    const compare = (left: Row, right: Row, places: [Place, Place] = [left, right]): boolean => {
      rownum++;
      for (let position = 0; position < shared; position++) {
        const index = ours[position]!;
        if (left.equals(index, right, theirs[position]!)) continue;
        const [one, other] = [left.text(index), right.text(theirs[position]!)];
        if (comparable(one, options) === comparable(other, options)) continue;
        if (!options.detail) {
          fail(`field ${index + 1} is ${quoted(one)}, but in ${placePrefix(places[1])}${quoted(other)}`, places[0]);
          return false;
        }
        fail();
        out.row([String(rownum), String(index + 1), one, other]);
      }
      return true;
    };
    const headerRow = ({ header }: Table): Row => new RowMaker(workspace, header.width).make(header.names);

    if (options.detail) out.header(["rownum", "fieldnum", "value1", "value2"], { invented: true });
    return {
      async end() {
        if (ours.length !== theirs.length) {
          fail(`it has ${counted(ours.length, "field")} to compare, but ${b.name} has ${theirs.length}`, a.header);
          if (!options.detail) return;
        }
        if (a.hasHeader && b.hasHeader && !compare(headerRow(a), headerRow(b), [a.header, b.header])) return;
        const [first, second] = [new RowCursor(a), new RowCursor(b)];
        for (;;) {
          const left = first.take() ?? (await first.refill());
          const right = second.take() ?? (await second.refill());
          if (!left && !right) return;
          if (!left || !right) return fail(`this row is past the end of ${left ? b.name : a.name}`, left ?? right);
          if (!compare(left, right)) return;
          if (out.full) await out.drain();
        }
      },
    };
  },
});
