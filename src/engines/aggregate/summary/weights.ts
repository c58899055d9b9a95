// How the weights of a formula are read and written.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import { atMostOneOf, option, type OptionValues, type Row } from "../../../core/table/index.js";
import { Decimal, type NumberColumn } from "../../../core/values/index.js";

const PERCENT = Decimal.of("0.01");
const HUNDRED = Decimal.of(100);
const TEMPLATE = /^((?:[^%]|%%)*)%(0?)(\d{0,2})(?:(?:\.(\d{1,2}))?f|(d))((?:[^%]|%%)*)$/;

export const weightOptions = {
  outputPercent: option.flag({ help: "Write 0.6 as 60%" }),
  outputPercentNosign: option.flag({ help: "Write 0.6 as 60" }),
  outputFormat: option.text({ placeholder: "FORMAT", help: "Write weights as printf does, with %f, %.2f or %d" }),
};

/** `60%` is 0.6, and a missing weight is 0. */
export function readWeight(column: NumberColumn, row: Row): Decimal {
  const text = row.text(column.index).trimEnd();
  if (!text.endsWith("%")) return column.decimal(row) ?? Decimal.ZERO;
  const kind = column.parseText(text.slice(0, -1));
  if (kind === "number") return column.exact.times(PERCENT);
  // Without its sign the cell is a number, so the error can name the decimal mark as the cause.
  if (kind === "unclear") row.set(column.index, text.slice(0, -1));
  throw column.error(row);
}

function printf(template: string): (weight: Decimal) => string {
  const match = TEMPLATE.exec(template);
  if (!match)
    throw usageError(
      `--output-format cannot be ${quoted(template)}`,
      "give one %f, %.2f or %d, and %% for a percent sign",
    );
  const [, before, zero, width, decimals = "6", whole, after] = match;
  return (weight) => {
    const text = whole ? String(weight.units / 10n ** BigInt(weight.scale)) : weight.round(Number(decimals)).toFixed();
    const sign = zero && text.startsWith("-") ? "-" : "";
    const padded = sign + text.slice(sign.length).padStart(Number(width) - sign.length, zero || " ");
    return (before + padded + after).replaceAll("%%", "%");
  };
}

export function weightWriter(options: OptionValues<typeof weightOptions>): (weight: Decimal) => string {
  if (!atMostOneOf(options, ["outputPercent", "outputPercentNosign", "outputFormat"])) return String;
  if (options.outputFormat !== undefined) return printf(options.outputFormat);
  return (weight) => `${weight.times(HUNDRED)}${options.outputPercent ? "%" : ""}`;
}
