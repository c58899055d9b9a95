import { defineCommand, exactlyOneOf, flagName, option } from "../../core/table/index.js";
import type { OptionValues } from "../../core/table/index.js";
import { rowRanges, type RowRange } from "../../engines/fields/row-ranges.js";

const rowOptions = {
  dataRow: option.text({
    placeholder: "LIST",
    aliases: ["rownum-spec"],
    help: "Numbers and ranges, as in 1,4-6; the first data row is 1",
  }),
  rowSpec: option.text({ placeholder: "LIST", help: "The same, but the header is row 1" }),
};

function rangesOf(options: OptionValues<typeof rowOptions>): RowRange[] {
  const key = exactlyOneOf(options, ["dataRow", "rowSpec"]);
  return rowRanges(flagName(key), options[key]!);
}

export default defineCommand({
  name: "select-rows",
  summary: "Keep rows by their numbers",
  description: "The rows come in file order, each once. Reading ends after the last of them.",
  options: rowOptions,
  examples: [
    {
      title: "The first row, and the third to the fourth",
      args: ["--data-row", "1,3-4"],
      input: ["day,rain", "Mon,0", "Tue,4", "Wed,11", "Thu,2", "Fri,0"],
      output: ["day,rain", "Mon,0", "Wed,11", "Thu,2"],
    },
  ],
  check: (options) => void rangesOf(options),
  start({ options, header, input, out, stop }) {
    const ranges = rangesOf(options);
    let number = options.rowSpec !== undefined && input.hasHeader ? 1 : 0;
    let current = 0;
    /** Skips the ranges that are done, and tells whether one is left. */
    const wantsMore = (): boolean => {
      while (current < ranges.length && ranges[current]!.last <= number) current++;
      return current < ranges.length;
    };
    out.header(header.fields);
    if (!wantsMore()) return {};
    return {
      rows(batch) {
        for (const row of batch) {
          if (++number >= ranges[current]!.first) out.row(row);
          if (!wantsMore()) return stop();
        }
      },
    };
  },
});
