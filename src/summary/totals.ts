import type { Handler } from "../table/index.js";
import { ExactSum, TotalRowWatch, numberSpeller, type Decimal, type NumberColumn } from "../values/index.js";
import { summaryRow, type SummaryContext } from "./summary-row.js";

/** A summary row of what `resultOf` takes from each field's exact sum. */
export function totalsRow(context: SummaryContext, resultOf: (sum: ExactSum) => Decimal | undefined): Handler {
  const { input, workspace } = context;
  const watch = new TotalRowWatch(input, workspace);
  const sums = new Map<NumberColumn, ExactSum>();
  const frame = summaryRow(context, (column) => {
    const sum = new ExactSum();
    sums.set(column, sum);
    return {
      add: () => sum.add(column),
      result: () => numberSpeller(input, column.index)(resultOf(sum)?.toString() ?? ""),
    };
  });
  return {
    rows(batch) {
      watch.see(batch);
      return frame.rows(batch);
    },
    end() {
      watch.warnIfTotal([...sums].map(([column, { total, count }]) => ({ column, total, count })));
      return frame.end();
    },
  };
}
