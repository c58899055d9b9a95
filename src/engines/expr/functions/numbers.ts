// The functions on numbers. They work in decimal, on the 15 digits that a number is written with.
import { CsvuError } from "../../../core/diagnostics/index.js";
import { Decimal, formatNumber } from "../../../core/values/index.js";
import { defineFunction } from "./define.js";

const MAX_DIGITS = 300;

function round(value: number | bigint, digits: number): number | bigint {
  if (!Number.isInteger(digits) || Math.abs(digits) > MAX_DIGITS) {
    const hint = `give a whole number from -${MAX_DIGITS} to ${MAX_DIGITS}`;
    throw new CsvuError(`${digits} is not a number of digits`, { hint });
  }
  if (typeof value === "bigint") return new Decimal(value, 0).round(Math.min(digits, 0)).units;
  if (digits >= 0 && digits <= 15) {
    const factor = 10 ** digits;
    const scaled = value * factor;
    const nearest = Math.round(scaled);
    // Away from a half, the error of binary arithmetic cannot change the result. Adding 0 turns -0 into 0.
    if (Math.abs(scaled) < 1e11 && Math.abs(scaled - nearest) < 0.499) return nearest / factor + 0;
  }
  return Decimal.of(formatNumber(value)).round(digits).toNumber();
}

function bin(given: number | bigint, width: number): number | bigint {
  if (width <= 0) throw new CsvuError(`the width is ${width}`, { hint: "give a width above 0" });
  if (typeof given === "bigint" && Number.isInteger(width)) {
    const size = BigInt(width);
    return given - (((given % size) + size) % size);
  }
  let value = Number(given);
  // A value that is nearly whole may owe its fraction to binary arithmetic, and takes the slower way.
  if (Number.isInteger(width) && Math.abs(value - Math.round(value)) > 1e-6) value = Math.floor(value);
  if (Number.isInteger(value) && Number.isInteger(width)) return value - (((value % width) + width) % width);
  const count = Math.floor(Number((value / width).toPrecision(15)));
  return Number((count * width).toPrecision(15));
}

export const NUMBER_FUNCTIONS = [
  defineFunction({
    name: "num",
    params: ["x: number"],
    returns: "number",
    help: "The number in a cell or text.",
    example: ['num("1,234.50")', "1234.5"],
    call: (value) => value,
  }),
  defineFunction({
    name: "round",
    params: ["x: number", "digits?: number"],
    returns: "number",
    help: "The number with that many decimals, or none. Halves go away from zero.",
    example: ["round(1.005, 2)", "1.01"],
    call: (value, digits = 0) => round(value, Number(digits)),
  }),
  defineFunction({
    name: "bin",
    params: ["x: number", "width: number"],
    returns: "number",
    help: "The lower edge of the bin that holds the number.",
    example: ["bin(37, 10)", "30"],
    call: (value, width) => bin(value, Number(width)),
  }),
];
