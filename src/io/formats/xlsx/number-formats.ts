// Applies a cell's format to its number, which gives a date, a time, or digits with added zeros. It never rounds.
import { serialText, type TimeKind } from "./serial-dates.js";

export interface NumberFormat {
  readonly time?: TimeKind;
  /** The fewest digits before the point, and after it. */
  readonly integers: number;
  readonly decimals: number;
}

export const GENERAL: NumberFormat = { integers: 0, decimals: 0 };
export const MAX_DIGITS = 15;
export const MAX_DECIMALS = 30;
/** Excel's limit on the length of a format code. */
const MAX_CODE = 255;

/** The ids of the built-in formats, under a code that has the same effect. Some are East Asian or Thai. */
const BUILT_IN: Readonly<Record<string, readonly number[]>> = {
  "0.00": [2, 4, 7, 8, 39, 40, 43, 44],
  ymd: [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81],
  hms: [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  "ymd hms": [22, 77],
  "[h]": [46, 79],
};

/** Quoted text, an escaped, padding or filling character, and a colour, condition or locale. */
const DECORATION = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general/g;

function timeKind(code: string): TimeKind | undefined {
  if (code.includes("[")) return "duration";
  if (/[hs]/.test(code)) return /[yd]|mmm/.test(code) ? "datetime" : "time";
  return /[ymd]/.test(code) ? "date" : undefined;
}

export function parseFormat(fullCode: string): NumberFormat {
  const code = fullCode.slice(0, MAX_CODE).toLowerCase().replace(DECORATION, "").split(";")[0]!;
  const time = timeKind(code);
  if (time) return { ...GENERAL, time };
  // The zeros of a percentage, an exponent, a fraction or a count of thousands are not digits of the stored number.
  if (/[%e/]|,(?![,0#?])/.test(code)) return GENERAL;
  const [integers = 0, decimals = 0] = code.split(".").map((part) => part.split("0").length - 1);
  return { integers, decimals };
}

export function builtInFormat(id: number): NumberFormat {
  return parseFormat(Object.keys(BUILT_IN).find((code) => BUILT_IN[code]!.includes(id)) ?? "");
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
export function numberText(stored: string, format: NumberFormat, from1904: boolean): string | undefined {
  const isPlain = stored.length <= MAX_DIGITS && SHORT_AND_PLAIN.test(stored);
  if (!isPlain && !(NUMBER.test(stored) && Number.isFinite(Number(stored)))) return undefined;
  const time = format.time && serialText(Number(stored), format.time, from1904);
  return time ?? padded(isPlain ? stored : digitsOf(stored), format);
}
