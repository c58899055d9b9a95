// The summary row of the commands that add up each field.
import type { Handler, ParallelMode } from "../../../core/table/index.js";
import {
  Decimal,
  ExactSum,
  TotalRowDetector,
  outputNumberFormatter,
  type LastRow,
  type NumberColumn,
} from "../../../core/values/index.js";
import { summaryRow, type SummaryContext } from "./summary-row.js";

const MIXED_MARKS =
  "a result with a decimal point stands below decimal commas; reformat --number plain first makes all alike";

export const PARALLEL_TOTALS = {
  of: ({ withDataRows }: { withDataRows: boolean }): ParallelMode | undefined => (withDataRows ? undefined : "gathers"),
};

/** A summary row of what `resultOf` takes from each field's exact sum. */
export function totalsRow(context: SummaryContext, resultOf: (sum: ExactSum) => Decimal | undefined): Handler {
  const { options, input, workspace } = context;
  const watch = new TotalRowDetector(input, workspace, () => [...sums.keys()].map(({ index }) => index));
  const sums = new Map<NumberColumn, ExactSum>();
  const frame = summaryRow(context, (column) => {
    const sum = new ExactSum({ oneCurrency: true });
    sums.set(column, sum);
    return {
      add: () => sum.add(column),
      addVector: (vector) => sum.addVector(vector),
      result() {
        const spelled = outputNumberFormatter(input, column.index)(resultOf(sum)?.toString() ?? "");
        // In the written file, `1.875` below `1,5` would be read as 1875.
        if (options.withDataRows && column.decimalMark === "," && spelled.includes("."))
          input.notes.warn(MIXED_MARKS, { file: input.name });
        return spelled;
      },
    };
  });
  return {
    rows(batch) {
      watch.see(batch);
      return frame.rows(batch);
    },
    parts: {
      take: () => ({ totals: [...sums.values()].map((sum) => sum.take()), last: watch.take() }),
      merge({ totals, last }: { totals: [string, number][]; last: LastRow | undefined }, linesBefore) {
        [...sums.values()].forEach((sum, at) => sum.addDecimal(Decimal.of(totals[at]![0]), totals[at]![1]));
        watch.merge(last, linesBefore);
      },
    },
    end() {
      watch.warnIfTotal([...sums].map(([column, { total, count }]) => ({ column, total, count })));
      return frame.end();
    },
  };
}
