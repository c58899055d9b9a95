// Applies a cell's format to its number, which gives a date, a time, or digits with added zeros. It never rounds.
import { DIGIT_PLACES, TIME_PARTS, hasType, isType, numfmt, sectionsOf, type Section } from "./format-codes.js";
import { serialText, type TimeKind } from "./serial-dates.js";

export interface NumberFormat {
  readonly time?: TimeKind;
  /** The fewest digits before the point, and after it. */
  readonly integers: number;
  readonly decimals: number;
  /** Given if conditions choose between sections, as in `[<1]h:mm;0.00`. */
  readonly choose?: (value: number) => NumberFormat;
}

export const GENERAL: NumberFormat = { integers: 0, decimals: 0 };
export const MAX_DIGITS = 15;
export const MAX_DECIMALS = 30;

function timeKind(section: Section): TimeKind | undefined {
  if (hasType(section, "DURATION")) return "duration";
  const parts = section.filter((token) => isType(token, ...TIME_PARTS));
  // Unlike this, `getFormatDateInfo` takes the minutes of `mm:ss` for a month.
  const { type } = numfmt.getFormatInfo(parts.map(({ raw }) => raw).join(" "));
  return type === "date" || type === "datetime" || type === "time" ? type : undefined;
}

/** Undefined if the section shows only fixed text. */
function sectionFormat(section: Section): NumberFormat | undefined {
  const time = timeKind(section);
  if (time) return { ...GENERAL, time };
  // The zeros of a percentage, an exponent, a fraction or a count of thousands are not digits of the stored number.
  if (hasType(section, "GENERAL", "PERCENT", "EXP", "SLASH", "SCALE")) return GENERAL;
  if (!hasType(section, ...DIGIT_PLACES)) return undefined;
  const zeros = [0];
  for (const token of section) {
    if (isType(token, "POINT")) zeros.push(0);
    else if (isType(token, "ZERO")) zeros[zeros.length - 1]!++;
  }
  return { integers: zeros[0]!, decimals: zeros[1] ?? 0 };
}

function conditionOf(section: Section): ((value: number) => boolean) | undefined {
  const condition = section.find((token) => isType(token, "CONDITION"))?.raw;
  if (condition === undefined) return undefined;
  const bound = Number(condition.replace(/[[\]<=>]/g, ""));
  return (value) => condition.includes(value < bound ? "<" : value > bound ? ">" : "=");
}

export function parseFormat(code: string): NumberFormat {
  const sections = sectionsOf(code);
  const formats = sections.map(sectionFormat);
  const main = formats.find((format) => format !== undefined) ?? GENERAL;
  const conditions = sections.map(conditionOf);
  if (!conditions[0]) return main;
  // A condition hides the numbers that are not dates, as in `[=0]"";yyyy-mm-dd`.
  const hidden = main.time?.startsWith("date") ? GENERAL : main;
  return { ...main, choose: (value) => formats[conditions.findIndex((holds) => holds?.(value) ?? true)] ?? hidden };
}

/** The section of the format that applies to a stored number. */
export function formatFor(format: NumberFormat, stored: string): NumberFormat {
  return format.choose?.(Number(stored)) ?? format;
}

const SHORT_AND_PLAIN = /^(?:-?[1-9]\d*|0)(?:\.\d*[1-9])?$/;
const NUMBER = /^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?\s*$/i;

/** A whole number keeps every stored digit. Past 15 digits, a fraction has only the noise of binary arithmetic. */
function digitsOf(stored: string): string {
  const whole = /^\s*\+?(-?[1-9]\d*)(?:\.0*)?\s*$/.exec(stored)?.[1];
  if (whole !== undefined) return whole;
  const value = Number(stored);
  if (Math.abs(value) >= 10 ** MAX_DIGITS) return String(value);
  const text = String(Number(value.toPrecision(MAX_DIGITS)));
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e-(\d+)$/.exec(text) ?? [];
  return Number(exponent) <= MAX_DECIMALS ? `${sign}0.${"0".repeat(Number(exponent) - 1)}${first}${rest}` : text;
}

function padded(digits: string, { integers, decimals }: NumberFormat): string {
  if ((integers <= 1 && decimals === 0) || digits.includes("e")) return digits;
  const sign = digits.startsWith("-") ? "-" : "";
  const [whole, fraction = ""] = digits.slice(sign.length).split(".") as [string, string?];
  return sign + whole.padStart(integers, "0") + (fraction || decimals > 0 ? `.${fraction.padEnd(decimals, "0")}` : "");
}

/** The text of a stored number. Undefined if `stored` is not a number. */
export function numberText(stored: string, whole: NumberFormat, from1904: boolean): string | undefined {
  const isPlain = stored.length <= MAX_DIGITS && SHORT_AND_PLAIN.test(stored);
  if (!isPlain && !(NUMBER.test(stored) && Number.isFinite(Number(stored)))) return undefined;
  const format = formatFor(whole, stored);
  const time = format.time && serialText(Number(stored), format.time, from1904);
  return time ?? padded(isPlain ? stored : digitsOf(stored), format);
}
