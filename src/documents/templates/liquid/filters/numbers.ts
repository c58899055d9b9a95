// Liquid filters for exact decimal arithmetic, and for formatting numbers and currencies.
import { CsvuError } from "../../../../core/diagnostics/index.js";
import { Decimal } from "../../../../core/values/index.js";
import type { Filter, Filters } from "../library.js";
import { isAbsent, requireInteger, requireNumber, valueError } from "../read-values.js";
import { ExactNumber, isTrue, textOf } from "../values.js";

const ONE = Decimal.of(1);
const MAX_DECIMALS = 20;
const MAX_DIGITS = 10_000;
const LARGEST = 10n ** BigInt(MAX_DIGITS);

/** The result is exact if it is a terminating decimal, and otherwise has 15 significant digits. */
export function quotient(dividend: Decimal, divisor: Decimal): Decimal {
  const long = dividend.dividedBy(divisor, 100);
  return long.times(divisor).compare(dividend) === 0 ? Decimal.of(long.toString()) : dividend.dividedBy(divisor);
}

function floorQuotient(dividend: Decimal, divisor: Decimal): Decimal {
  const scale = Math.max(dividend.scale, divisor.scale);
  const [a, b] = [dividend.round(scale).units, divisor.round(scale).units];
  return new Decimal(a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n), 0);
}

function requireDivisor(value: unknown): Decimal {
  const divisor = requireNumber(value);
  if (divisor.sign === 0)
    throw valueError(value, "is zero, so nothing can be divided by it", "test for it with an if tag");
  return divisor;
}

function arithmetic(compute: (input: Decimal, ...args: unknown[]) => Decimal): Filter {
  return (input, ...args) => {
    const result = compute(requireNumber(input), ...args);
    // Each product in a loop may double the digits.
    if (result.scale <= MAX_DIGITS && result.units < LARGEST && -result.units < LARGEST) return new ExactNumber(result);
    throw new CsvuError(`a number has more than the limit of ${MAX_DIGITS} digits`, { hint: "round it as it grows" });
  };
}

export const arithmeticFilters: Filters = {
  plus: arithmetic((a, b) => a.plus(requireNumber(b))),
  minus: arithmetic((a, b) => a.minus(requireNumber(b))),
  times: arithmetic((a, b) => a.times(requireNumber(b))),
  divided_by: arithmetic((a, b, whole) => (isTrue(whole) ? floorQuotient : quotient)(a, requireDivisor(b))),
  modulo: arithmetic((a, b) => a.minus(floorQuotient(a, requireDivisor(b)).times(requireNumber(b)))),
  abs: arithmetic((a) => a.abs()),
  floor: arithmetic((a) => floorQuotient(a, ONE)),
  ceil: arithmetic((a) => floorQuotient(a.negated(), ONE).negated()),
  round: arithmetic((a, decimals = 0) => a.round(requireInteger(decimals, -100, 100))),
  at_least: arithmetic((a, b) => (a.compare(requireNumber(b)) < 0 ? requireNumber(b) : a)),
  at_most: arithmetic((a, b) => (a.compare(requireNumber(b)) > 0 ? requireNumber(b) : a)),
  to_integer: arithmetic((a) => new Decimal(a.units / 10n ** BigInt(a.scale), 0)),
};

export function numberFormatFilters(locale: string): Filters {
  const formats = new Map<string, Intl.NumberFormat>();

  function format(input: unknown, decimals: unknown, currency?: string): string {
    if (isAbsent(input)) return "";
    const digits = decimals === undefined ? undefined : requireInteger(decimals, 0, MAX_DECIMALS);
    const key = `${digits} ${currency}`;
    if (!formats.has(key)) {
      const style = currency ? "currency" : "decimal";
      const options = { minimumFractionDigits: digits, maximumFractionDigits: digits, currency } as const;
      // The second locale stops Intl from falling back to the machine's locale when it lacks the first.
      formats.set(key, new Intl.NumberFormat([locale, "en-US"], { ...options, style, signDisplay: "negative" }));
    }
    // Given as text, a number keeps all its digits.
    return formats.get(key)!.format(requireNumber(input).toString() as `${number}`);
  }

  return {
    number: (input, decimals) => format(input, decimals),
    currency(input, code, decimals) {
      if (isAbsent(input)) return "";
      if (!/^[a-z]{3}$/i.test(textOf(code))) throw valueError(code, "is not a currency code", 'give one such as "EUR"');
      return format(input, decimals, textOf(code));
    },
  };
}
