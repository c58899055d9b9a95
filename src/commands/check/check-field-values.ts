import { quoted } from "../../core/diagnostics/index.js";
import { defineCommand, exactlyOneOf, option, type Row } from "../../core/table/index.js";
import { Decimal, NumberColumn } from "../../core/values/index.js";
import { compilePlain, hashOption } from "../../engines/expr/index.js";
import { holdsNumber, isWhole } from "../../engines/schema/cell-schemas.js";

const CONTIGUOUS = "array/int/contiguous";
const INCREASING = "array/num/monotonically_increasing";

/** Gives what is wrong with each row's cell, if anything, in view of the last number above it. */
function sequenceProblem(column: NumberColumn, contiguous: boolean): (row: Row) => string | undefined {
  const one = Decimal.of(1);
  let last: Decimal | undefined;
  return (row) => {
    if (!holdsNumber(column, row)) return "is not a number";
    if (contiguous && !isWhole(column)) return "is not a whole number";
    const above = last;
    last = column.exact;
    if (!above || (contiguous ? last.compare(above.plus(one)) === 0 : last.compare(above) > 0)) return undefined;
    return `is not ${contiguous ? "one " : ""}more than the ${above.toString()} above it`;
  };
}

export default defineCommand({
  name: "check-field-values",
  summary: "Check one field's cells as a whole",
  description: `${CONTIGUOUS} wants whole numbers that rise by one. ${INCREASING} wants each number above the one before, so a repeat fails.`,
  options: {
    field: option.field({ short: "f", aliases: ["include-field"], required: true, help: "The field to check" }),
    withCode: option.code({ help: "Passes the field if truthy; $_ is the array of its cells, held in memory" }),
    withSchema: option.choice([CONTIGUOUS, INCREASING], { help: "The kind of sequence" }),
    ...hashOption,
  },
  output: "text",
  examples: [
    {
      title: "Find a gap in the invoice numbers",
      args: ["-f", "invoice", "--with-schema", CONTIGUOUS],
      input: ["invoice,total", "41,9.50", "43,12.00"],
      output: [],
      exit: 1,
    },
  ],
  check: (options) => void exactlyOneOf(options, ["withCode", "withSchema"]),
  start({ options, header, input, fail }) {
    const index = header.indexOf(options.field);
    const field = `field ${quoted(header.names[index]!)}`;
    if (options.withCode !== undefined) {
      const passes = compilePlain(options.withCode, "--with-code", ["$_"]);
      const cells: string[] = [];
      return {
        rows(batch) {
          for (const row of batch) cells.push(row.ownText(index));
        },
        end() {
          if (!passes(cells)) fail(`${field} fails --with-code`, header);
        },
      };
    }
    const faultOf = sequenceProblem(new NumberColumn(input, index), options.withSchema === CONTIGUOUS);
    return {
      rows(batch) {
        for (const row of batch) {
          const fault = faultOf(row);
          if (fault) fail(`${quoted(row.text(index))} in ${field} ${fault}`, row);
        }
      },
    };
  },
});
