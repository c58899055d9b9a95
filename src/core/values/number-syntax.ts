// The ways people write numbers. Nothing here knows which column a cell is in.
import type { DecimalMark } from "../table/index.js";
import { Decimal } from "./decimal.js";

/** A cell's readings as plain text (`-1234.50`, `1.5e2`) under each decimal mark; undefined where it has none. */
export interface Readings extends Readonly<Record<DecimalMark, string | undefined>> {
  /** The sign or code beside the number, if there is one. */
  readonly currency?: string | undefined;
  /** The readings are then the fraction: `0.121` for `12.1%`. */
  readonly isPercent?: boolean;
  /** The decimal mark that goes with the currency, for a cell that reads in two ways. */
  readonly usualMark?: DecimalMark | undefined;
}

// Not all of ISO 4217, where ALL, CUP, PEN and TOP would make numbers of product names.
const CODES = "AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|HUF|INR|JPY|MXN|NOK|NZD|PLN|SEK|SGD|USD|ZAR|kr\\.?|zł|Kč";
const SYMBOL = String.raw`[A-Z]{0,2}\p{Sc}`;
// A code needs a space beside it, since EUR100 may as well be an ID.
const LEADING = String.raw`(?:${SYMBOL}|(?:${CODES})(?=[\s\-\u2212]))`;
const TRAILING = String.raw`(?:${SYMBOL}|(?<=\s)(?:${CODES}))`;
const MINUS = String.raw`[\-\u2212\u2013]`;
const SIGN = String.raw`(?:\+|${MINUS})`;
const GROUP_MARKS = String.raw`'\u2019 \u00a0\u2009\u202f`;
const WRAPPED = new RegExp(
  String.raw`^(?:(?<before>${LEADING})\s*)?(?:(?<open>\()\s*)?(?:(?<sign>${SIGN})\s?)?` +
    String.raw`(?:(?<inner>${LEADING})\s*(?<innerSign>${SIGN})?)?` +
    String.raw`(?<body>[.,]?\d(?:[\d.,${GROUP_MARKS}]*\d)?)(?<exponent>[eE][\-+]?\d{1,3})?` +
    String.raw`(?:\s?(?<minus>${MINUS}))?(?:\s*(?<after>${TRAILING}))?(?:\s*(?<close>\)))?` +
    String.raw`(?<lateMinus>${MINUS})?(?:\s*(?<lateAfter>${TRAILING}))?$`,
  "u",
);
/** How a spreadsheet's accounting format shows zero. */
const ACCOUNTING_ZERO = new RegExp(String.raw`^(?:(${SYMBOL})\s*-|-\s+(${SYMBOL}))$`, "u");
/** Invisible, and put around signs by right-to-left locales. */
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/g;

function bodyPattern(mark: string, otherMark: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${otherMark}${GROUP_MARKS}])\d{3}(?:\2\d{3})*`;
  const indian = mark === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(String.raw`^(\d*|${grouped}${indian})(?:[${mark}](\d+))?$`);
}

const BODIES = { ".": bodyPattern(".", ","), ",": bodyPattern(",", ".") };
const MAX_LENGTH = 2000;
/** Quickly rules out most words and IDs: a currency has at most three letters, and no digit right after them. */
const STARTS_AS_WORD = /^[A-Za-z](?:[A-Za-z]{3}|[A-Za-z]{0,2}\d)/;

/** The same for UTF-8, so that a column of words need not be decoded. */
export function startsAsWord(text: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && at < start + 4 && ((text[at]! | 0x20) - 0x61) >>> 0 < 26) at++;
  return at === start + 4 || (at > start && at < end && (text[at]! - 0x30) >>> 0 <= 9);
}

function asPercentage(number: Readings | undefined): Readings | undefined {
  if (!number || number.currency || number.isPercent) return undefined;
  const fraction = (plain: string | undefined): string | undefined => {
    const value = plain === undefined ? undefined : Decimal.of(plain);
    return value && new Decimal(value.units, value.scale + 2).toFixed();
  };
  return { ".": fraction(number["."]), ",": fraction(number[","]), isPercent: true };
}

/** Undefined if the text is not a number under either mark. */
export function readNumber(cell: string): Readings | undefined {
  if (cell.length > MAX_LENGTH || STARTS_AS_WORD.test(cell)) return undefined;
  const text = cell.replace(DIRECTION_MARKS, "").trim();
  if (text.endsWith("%")) return asPercentage(readNumber(text.slice(0, -1)));
  const parts = WRAPPED.exec(text)?.groups;
  if (!parts) {
    const zero = ACCOUNTING_ZERO.exec(text);
    return zero ? { ".": "0", ",": "0", currency: zero[1] ?? zero[2] } : undefined;
  }
  const signs = [parts.open, parts.sign, parts.innerSign, parts.minus, parts.lateMinus].filter(Boolean);
  const currencies = [parts.before, parts.inner, parts.after, parts.lateAfter].filter(Boolean);
  if (signs.length > 1 || currencies.length > 1 || !parts.open !== !parts.close) return undefined;

  const under = (mark: DecimalMark): string | undefined => {
    const [, whole, , fraction] = BODIES[mark].exec(parts.body!) ?? [];
    // Nobody groups thousands before an exponent, so 1,234E+05 has a decimal comma.
    if (whole === undefined || (parts.exponent && /\D/.test(whole))) return undefined;
    const sign = signs.length > 0 && signs[0] !== "+" ? "-" : "";
    return `${sign}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}${parts.exponent ?? ""}`;
  };
  const [currency] = currencies;
  const isEnglish = (parts.before ?? parts.inner) === currency && /^(?:US)?[$£]$/.test(currency ?? "");
  const readings: Readings = { ".": under("."), ",": under(","), currency, usualMark: isEnglish ? "." : undefined };
  return (readings["."] ?? readings[","]) === undefined ? undefined : readings;
}

/** The only decimal mark under which a number can be read, if there is just one. */
export function onlyPossibleMark(readings: Readings): DecimalMark | undefined {
  return readings["."] === undefined ? "," : readings[","] === undefined ? "." : undefined;
}

/** Whether digits are a code that arithmetic would damage: `007`, or an integer past 2^53. */
export function isCode(text: string): boolean {
  if (/^\s*[-+]?0\d/.test(text)) return true;
  const readings = text.length > 15 ? readNumber(text) : undefined;
  const plain = readings?.["."] ?? readings?.[","] ?? "";
  return /^-?\d+$/.test(plain) && !Number.isSafeInteger(Number(plain));
}

/** Whether a cell is an IP address such as 192.168.100.200, which also reads as thousands. */
export function isIpAddress(text: string): boolean {
  return text.length === 15 && /^(?:(?:1\d\d|2[0-4]\d|25[0-5])(?:\.|$)){4}$/.test(text);
}
