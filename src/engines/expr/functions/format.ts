// Writes a number or a date by a pattern, as `reformat` does.
import { Decimal, dateFormatter, decimalFormatter, formatNumber } from "../../../core/values/index.js";
import { CodeDate } from "../code-date.js";
import { CONVERTERS, plainNumber } from "./arguments.js";
import { cached } from "./cached.js";
import { defineFunction } from "./define.js";

type Formatter = (value: unknown) => string | undefined;

/** Long integers arrive as text, and keep all their digits. */
function digitsOf(value: unknown): string | undefined {
  if (typeof value === "string") return plainNumber(value);
  return typeof value === "bigint" ? String(value) : formatNumber(CONVERTERS.number(value)!);
}

const forDates = cached((pattern: string): Formatter => {
  const write = dateFormatter(pattern);
  return (value) => {
    const date = CONVERTERS.date(value);
    return date && write(date.value);
  };
});

const forPattern = cached((pattern: string): Formatter => {
  if (/^iso$|%[A-Za-z]/.test(pattern)) return forDates(pattern);
  const write = pattern === "plain" ? (value: Decimal): string => value.toFixed() : decimalFormatter(pattern);
  return (value) => {
    const digits = digitsOf(value);
    return digits && write(Decimal.of(digits));
  };
});

export const FORMAT = defineFunction({
  name: "format",
  params: ["x: any", "pattern: setting"],
  returns: "text",
  help: 'Text, by a number pattern or a date format of reformat, such as "0.0%" or "%d.%m.%Y".',
  example: ['format(1234.5, "#,##0.00")', "1,234.50"],
  call: (value, pattern) => (value instanceof CodeDate ? forDates : forPattern)(pattern)(value),
});
