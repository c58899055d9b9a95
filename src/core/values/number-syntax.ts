// The ways people write numbers. Nothing here knows which column a cell is in.
import type { DecimalMark } from "../table/decimal-mark.js";
import { Decimal } from "./decimal.js";

/** A cell's readings as plain text (`-1234.50`, `1.5e2`) under each decimal mark; undefined where it has none. */
export interface Readings extends Readonly<Record<DecimalMark, string | undefined>> {
  /** The sign or code beside the number, if there is one. */
  readonly currency?: string | undefined;
  /** The readings are then the fraction: `0.121` for `12.1%`. */
  readonly isPercent?: boolean;
  /** Whether a currency's code touches the digits, as in `CNY21.50`. */
  readonly isGlued?: boolean;
  /** The decimal mark that goes with the currency, for a cell that reads in two ways. */
  readonly usualMark?: DecimalMark | undefined;
}

// Not all of ISO 4217, where ALL, CUP, PEN and TOP would make numbers of product names.
const ISO_CODES = "AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|HUF|INR|JPY|MXN|NOK|NZD|PLN|SEK|SGD|USD|ZAR";
const CODES = String.raw`${ISO_CODES}|kr\.?|zł|Kč|TL`;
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
    String.raw`(?<body>[.,]?\d(?:[\d.,${GROUP_MARKS}]*\d)?)(?<point>\.)?(?<exponent>[eE][\-+]?\d{1,3})?` +
    String.raw`(?:\s?(?<minus>${MINUS}))?(?:\s*(?<after>${TRAILING}))?(?:\s*(?<close>\)))?` +
    String.raw`(?<lateMinus>${MINUS})?(?:\s*(?<lateAfter>${TRAILING}))?$`,
  "u",
);
/** How a spreadsheet's accounting format shows zero. */
const ACCOUNTING_ZERO = new RegExp(String.raw`^(?:(${SYMBOL})\s*-|-\s+(${SYMBOL}))$`, "u");
const GLUED = new RegExp(String.raw`^(${MINUS}?)(${ISO_CODES})(\d.*)$|^(${SIGN}?\d[\d.,]*)(${ISO_CODES})$`);
/** What sets an amount apart from an ID: cents, a last point or thousands. */
const AMOUNT = /^\D*(?:0|[1-9]\d*)(?:[.,]\d+)*(?:\.|[.,]\d{1,2}|,\d{3})[A-Z]*$/;
/** `100CR` may be an ID and `2 Cr` is two crore, so all but capitals after a space need cents. */
const DEBIT_OR_CREDIT = /^(?:(.*\S)\s+([DC])R|(.*[.,]\d\d)\s*([DCdc])[Rr]\.?|([DC])R\s+(.*[.,]\d\d))$/;
/** Only a sign or a parenthesis may stand outside the percent sign. */
const PERCENT = new RegExp(String.raw`^(\(|${SIGN})?%([^%]+)$|^([^%]+)%(\s*\)|${MINUS})?$`);
/** What exports put around a value to keep a spreadsheet from changing it. */
const SPREADSHEET_GUARD = /^'(?=[^']*$)|^="([^"]*)"$/;
/** Invisible, and put around signs by right-to-left locales. */
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/g;

function bodyPattern(mark: string, otherMark: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${otherMark}${GROUP_MARKS}])\d{3}(?:\2\d{3})*`;
  const indian = mark === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(String.raw`^(\d*|${grouped}${indian})(?:[${mark}](\d+))?$`);
}

const BODIES = { ".": bodyPattern(".", ","), ",": bodyPattern(",", ".") };
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const DASHED_DIGITS = /^\d+[-/:]\d/;
const MAX_LENGTH = 2000;
/** Quickly rules out most words and IDs: a currency has at most three letters, and only its code has a digit next. */
const STARTS_AS_WORD = new RegExp(String.raw`^(?!(?:${ISO_CODES})\d)[A-Za-z](?:[A-Za-z]{3}|[A-Za-z]{0,2}\d)`);

function packed(first: number, second: number, third: number): number {
  return (first << 16) | (second << 8) | third;
}

let packedCodes: ReadonlySet<number> | undefined;

function isIsoCode(text: Uint8Array, at: number): boolean {
  packedCodes ??= new Set(
    ISO_CODES.split("|").map((code) => packed(code.charCodeAt(0), code.charCodeAt(1), code.charCodeAt(2))),
  );
  return packedCodes.has(packed(text[at]!, text[at + 1]!, text[at + 2]!));
}

/** The first bytes of Greek, Cyrillic, Han and Hangul. Their blocks have no digit, space or currency sign. */
function startsOtherScript(byte: number): boolean {
  return (byte >= 0xce && byte <= 0xd1) || (byte >= 0xe4 && byte <= 0xed && byte !== 0xea);
}

/** `STARTS_AS_WORD` for UTF-8 and for more scripts, so that a column of words need not be decoded. */
export function startsAsWord(text: Uint8Array, start: number, end: number): boolean {
  if (start < end && startsOtherScript(text[start]!)) return true;
  let at = start;
  while (at < end && at < start + 4 && ((text[at]! | 0x20) - 0x61) >>> 0 < 26) at++;
  if (at === start + 4) return true;
  return at > start && at < end && (text[at]! - 0x30) >>> 0 <= 9 && !(at === start + 3 && isIsoCode(text, start));
}

function halfWidth(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
}

/** A cell in half-width characters, without outer space, direction marks and the guards of `'-70` and `="12"`. */
export function bareText(cell: string): string {
  // Most cells are ASCII with no space, apostrophe or equals sign.
  if (!/[^!-&(-<>-~]/.test(cell)) return cell;
  return halfWidth(cell.replace(DIRECTION_MARKS, "")).trim().replace(SPREADSHEET_GUARD, "$1").trim();
}

function asPercentage(number: Readings | undefined): Readings | undefined {
  if (!number || number.currency) return undefined;
  const fraction = (plain: string | undefined): string | undefined => {
    const value = plain === undefined ? undefined : Decimal.of(plain);
    return value && new Decimal(value.units, value.scale + 2).toFixed();
  };
  return { ".": fraction(number["."]), ",": fraction(number[","]), isPercent: true };
}

/**
 * Undefined if the text is not a number under either mark. `EUR100` may as well be an ID, and is an amount only if its
 * column `hasGluedCodes` in cells that leave no doubt.
 */
export function readNumber(cell: string, hasGluedCodes = false): Readings | undefined {
  if (cell.length > MAX_LENGTH || STARTS_AS_WORD.test(cell)) return undefined;
  // The commonest cells are settled first, as compiling the full pattern takes milliseconds.
  if (PLAIN.test(cell)) return readPlain(cell);
  if (DASHED_DIGITS.test(cell)) return undefined;
  const text = bareText(cell);
  return readAmount(text) ?? readPercentage(text) ?? readGlued(text, hasGluedCodes) ?? readDebitOrCredit(text);
}

/** Whether a cell is like `EUR100` or `CNY21.50`. */
export function hasGluedCode(cell: string): boolean {
  return GLUED.test(cell) && readNumber(cell, true) !== undefined;
}

function readPlain(text: string): Readings {
  const underComma = !text.includes(".") ? text : THOUSANDS.test(text) ? text.replace(".", "") : undefined;
  return { ".": text, ",": underComma, currency: undefined, usualMark: undefined };
}

function readPercentage(text: string): Readings | undefined {
  const [matched, sign = "", after = "", before = "", end = ""] = (text.includes("%") && PERCENT.exec(text)) || [];
  return matched ? asPercentage(readAmount(sign + after.trim() + before.trim() + end)) : undefined;
}

function readGlued(text: string, isSure: boolean): Readings | undefined {
  const [matched, sign, code, digits, first, lastCode] = GLUED.exec(text) ?? [];
  if (!matched || !(isSure || AMOUNT.test(text))) return undefined;
  const readings = readAmount(code ? `${sign}${code} ${digits}` : `${first} ${lastCode}`);
  return readings && { ...readings, isGlued: true };
}

function readDebitOrCredit(text: string): Readings | undefined {
  const match = /[dc]r/i.test(text) ? DEBIT_OR_CREDIT.exec(text) : null;
  if (!match) return undefined;
  const isDebit = (match[2] ?? match[4] ?? match[5])!.toUpperCase() === "D";
  // An amount with a sign of its own then has two, and is refused.
  return readAmount(`${isDebit ? "-" : "+"}${match[1] ?? match[3] ?? match[6]}`);
}

function readAmount(text: string): Readings | undefined {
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
    // A last point after plain digits proves no mark, as it also follows ordinals where decimals have a comma.
    if (parts.point && (fraction !== undefined || (mark === "," && /\D/.test(whole)))) return undefined;
    const sign = signs.length > 0 && signs[0] !== "+" ? "-" : "";
    return `${sign}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}${parts.exponent ?? ""}`;
  };
  const [currency] = currencies;
  const hasPoint =
    (parts.before ?? parts.inner) === currency && /^(?:(?:US)?[$£]|(?:JP|CN)?[¥￥]|[₩￦])$/.test(currency ?? "");
  const readings: Readings = { ".": under("."), ",": under(","), currency, usualMark: hasPoint ? "." : undefined };
  return (readings["."] ?? readings[","]) === undefined ? undefined : readings;
}

/** The only decimal mark under which a number can be read, if there is just one. */
export function onlyPossibleMark(readings: Readings): DecimalMark | undefined {
  return readings["."] === undefined ? "," : readings[","] === undefined ? "." : undefined;
}

/** Whether digits are a code that arithmetic would damage: `007`, or an integer past 2^53. */
export function isCode(cell: string): boolean {
  const text = bareText(cell);
  if (/^[-+]?0\d[^%]*$/.test(text)) return true;
  const readings = text.length > 15 ? readNumber(text) : undefined;
  const plain = readings?.["."] ?? readings?.[","] ?? "";
  return /^-?\d+$/.test(plain) && !Number.isSafeInteger(Number(plain));
}

/** Whether a cell is an IP address such as 192.168.100.200, which also reads as thousands. */
export function isIpAddress(text: string): boolean {
  return text.length === 15 && /^(?:(?:1\d\d|2[0-4]\d|25[0-5])(?:\.|$)){4}$/.test(text);
}
