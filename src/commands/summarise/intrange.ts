import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { defineCommand, option, type Row } from "../../core/table/index.js";
import type { NumberColumn } from "../../core/values/index.js";
import { IntegerRuns } from "../../engines/aggregate/summary/integer-runs.js";
import { TEXT_FIELDS_HELP, summaryOptions, summaryRow } from "../../engines/aggregate/summary/summary-row.js";

/** The limit is for all fields together. The runs are held outside `--memory`. */
const MAX_RUNS = 2_000_000;

function integerOf(column: NumberColumn, row: Row): bigint {
  const { exact } = column;
  const whole = exact.round(0);
  if (exact.scale === 0 || whole.compare(exact) === 0) return whole.units;
  throw errorAt(row, `${quoted(row.text(column.index))} in field ${quoted(column.name)} is not an integer`, {
    hint: "correct the cell, or choose the fields with -f",
  });
}

export default defineCommand({
  name: "intrange",
  summary: "List each field's integers, with runs shortened to ranges",
  description: `A repeat of the previous integer is dropped, and a run of four or more becomes a range. The limit is 2,000,000 runs. ${TEXT_FIELDS_HELP}`,
  options: { ...summaryOptions, sort: option.flag({ help: "Sort the integers first" }) },
  examples: [
    {
      title: "See which seats are taken",
      args: ["--sort"],
      input: ["seat", "14", "11", "20", "12", "13"],
      output: ["seat", '"11..14,20"'],
    },
  ],
  start(context) {
    let runCount = 0;
    return summaryRow(context, (column) => {
      const runs = new IntegerRuns(context.options.sort);
      function add(row: Row): void {
        runCount -= runs.size;
        runs.add(integerOf(column, row));
        runCount += runs.size;
        if (runCount <= MAX_RUNS) return;
        throw errorAt(row, `the integers form over ${MAX_RUNS} runs, which is the limit`, {
          hint: "choose fewer fields with -f, or sort the rows by the field first",
        });
      }
      return { add, result: () => runs.toString() };
    });
  },
});
