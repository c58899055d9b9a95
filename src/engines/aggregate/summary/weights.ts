// How the weights of a formula are written.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import { atMostOneOf, option, type OptionValues } from "../../../core/table/index.js";
import { Decimal } from "../../../core/values/index.js";

const HUNDRED = Decimal.of(100);
const TEMPLATE = /^((?:[^%]|%%)*)%(0?)(\d{0,2})(?:(?:\.(\d{1,2}))?f|(d))((?:[^%]|%%)*)$/;

export const weightOptions = {
  outputPercent: option.flag({ help: "Write 0.6 as 60%" }),
  outputPercentNosign: option.flag({ help: "Write 0.6 as 60" }),
  outputFormat: option.text({ placeholder: "FORMAT", help: "Write weights as printf does, with %f, %.2f or %d" }),
};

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
