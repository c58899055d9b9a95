// Writes a number or a date by a pattern, as `reformat` does.
import { Decimal, dateFormatter, decimalFormatter, formatNumber } from "../../../core/values/index.js";
import { CodeDate } from "../code-date.js";
import { CONVERTERS, plainNumber } from "./arguments.js";
import { cached } from "./cached.js";
import type { CallContext } from "./call-context.js";
import { defineFunction } from "./define.js";

type Formatter = (value: unknown, context: CallContext) => string | undefined;

/** Long integers arrive as text, and keep all their digits. */
function digitsOf(value: unknown, context: CallContext): string | undefined {
  if (typeof value === "string") return plainNumber(value);
  const number = CONVERTERS.number(value, context)!;
  return typeof number === "bigint" ? String(number) : formatNumber(number);
}

const forDates = cached((pattern: string): Formatter => {
  const write = dateFormatter(pattern);
  return (value, context) => {
    const date = CONVERTERS.date(value, context);
    return date && write(date.value);
  };
});

const forPattern = cached((pattern: string): Formatter => {
  if (/^iso$|%[A-Za-z]/.test(pattern)) return forDates(pattern);
  const write = pattern === "plain" ? (value: Decimal): string => value.toFixed() : decimalFormatter(pattern);
  return (value, context) => {
    const digits = digitsOf(value, context);
    return digits && write(Decimal.of(digits));
  };
});

export const FORMAT = defineFunction({
  name: "format",
  params: ["x: any", "pattern: setting"],
  returns: "text",
  help: 'Text, by a number pattern or a date format of reformat, such as "0.0%" or "%d.%m.%Y".',
  example: ['format(1234.5, "#,##0.00")', "1,234.50"],
  call(value, pattern) {
    return (value instanceof CodeDate ? forDates : forPattern)(pattern)(value, this);
  },
});
