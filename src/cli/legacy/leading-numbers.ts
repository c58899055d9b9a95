// Sums that follow Perl: every cell counts as the number it starts with, or else as 0.
import { quoted } from "../../core/diagnostics/index.js";
import type { Command, Handler, Row } from "../../core/table/index.js";
import { Decimal, ExactSum } from "../../core/values/index.js";
import { IntegerRuns } from "../../engines/aggregate/summary/integer-runs.js";
import { summedFields, type SummaryContext } from "../../engines/aggregate/summary/summary-row.js";
import type { AnyContext } from "./redirect.js";

const LEADING_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3}(?!\d))?/i;

interface Accumulator {
  /** Returns the value that was counted. */
  add(value: Decimal): Decimal;
  result(): string;
}

function summaryRow(context: AnyContext, newAccumulator: () => Accumulator): Handler {
  const { header, out, notes } = context;
  const { indexes, passOn } = summedFields(context as SummaryContext);
  const accumulators = indexes.map(newAccumulator);
  const count = (row: Row, index: number, accumulator: Accumulator): void => {
    const text = row.text(index).trim();
    const leading = LEADING_NUMBER.exec(text)?.[0];
    const value = Decimal.of(leading ?? "0");
    const counted = accumulator.add(value);
    if (leading === text && counted.compare(value) === 0) return;
    const message = `${quoted(text)} in field ${quoted(header.names[index]!)} counts as ${counted.toString()}`;
    notes.warn(message, row, `leading number ${index}`);
  };
  return {
    rows(batch) {
      for (const row of batch) {
        indexes.forEach((index, position) => count(row, index, accumulators[position]!));
        passOn(row);
      }
    },
    end: () => out.row(accumulators.map((accumulator) => accumulator.result())),
  };
}

function accumulating(newAccumulator: (context: AnyContext) => Accumulator): Partial<Command> {
  return {
    description: "Every cell counts as the number it starts with, or else as 0.",
    start: (context) => summaryRow(context, () => newAccumulator(context)),
  };
}

export function leadingTotals(resultOf: (sum: ExactSum) => Decimal | undefined): Partial<Command> {
  return accumulating(() => {
    const sum = new ExactSum();
    return {
      add(value) {
        sum.addDecimal(value);
        return value;
      },
      result: () => resultOf(sum)?.toString() ?? "",
    };
  });
}

export function leadingIntegerRuns(): Partial<Command> {
  return accumulating(({ options }) => {
    const runs = new IntegerRuns(options.sort === true);
    return {
      add(value) {
        const whole = value.toFixed().split(".")[0]!;
        runs.add(BigInt(whole));
        return Decimal.of(whole);
      },
      result: () => runs.toString(),
    };
  });
}
