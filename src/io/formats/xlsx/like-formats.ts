// Finds the number format under which a value looks like the text that it was read from.
import { MONTH_NAMES, WEEKDAY_NAMES } from "../../../core/values/index.js";

const NUMBER_PARTS = /^([^\d]*?)([.,]?\d(?:[\d.,'’ \u00a0\u202f\u2009]*\d)?)([^\d]*)$/;
const NEGATIVE_MARKS = /[-−–()]/g;
const CLOCK = /^(.*?)(\d\d?):\d\d(:\d\d)?(?:[.,](\d+))?(?:(\s?)[AP]\.?M\.?)?$/i;
const ORDERS = ["dmy", "mdy", "ymd"];
/** Excel shows no more of a second. */
const MAX_FRACTION = 3;

/** A percent sign stays bare, since it also scales the number. */
function affix(text: string): string {
  return text.replace(/[^%()+-]+/g, (run) => `"${run.replaceAll('"', "")}"`);
}

function significant(digits: string): string {
  return digits.replace(/\D/g, "").replace(/^0+/, "");
}

export function fixedFormat(decimals: number): string {
  return decimals > 0 ? `0.${"0".repeat(decimals)}` : "0";
}

/**
 * `text` is a spelling of the plain `value`, with so many `decimals`. The marks between the digits are left to the
 * spreadsheet's locale. Undefined if the text has nothing but the number, or other digits, as `1.2k` has.
 */
export function numberFormatLike(text: string, value: string, decimals: number): string | undefined {
  const [, before = "", digits, after = ""] = NUMBER_PARTS.exec(text.trim()) ?? [];
  if (digits === undefined || significant(digits) !== significant(value)) return undefined;
  const isGrouped = digits.replace(/\d/g, "").length > (decimals > 0 ? 1 : 0);
  const body = (isGrouped ? "#,##" : "") + fixedFormat(decimals);
  const unsigned = (part: string): string => part.replace(NEGATIVE_MARKS, "");
  const positive = affix(unsigned(before)) + body + affix(unsigned(after));
  // A spreadsheet puts a minus before the whole by itself.
  const hasOwnSign = value.startsWith("-") && (before + after !== `-${unsigned(before + after)}` || before === "");
  if (hasOwnSign) return `${positive};${affix(before)}${body}${affix(after)}`;
  if (before.includes("+")) return `${positive};${positive.replace("+", "-")}`;
  return positive === fixedFormat(decimals) ? undefined : positive;
}

function literal(text: string): string {
  return text.replace(/./gsu, "\\$&");
}

/** The code of an English name in full or in three letters, given the code's letter. */
function nameCode(word: string, names: readonly string[], letter: string): string | undefined {
  const name = names.find((full) => full.toLowerCase().startsWith(word.toLowerCase()));
  if (name === undefined || word.length < 3) return undefined;
  return letter.repeat(word.length === name.length && word.length > 3 ? 4 : 3);
}

/** `order` has the parts that the text spells in digits, and `values` all three. */
function dayFormat(
  pieces: readonly string[],
  order: string,
  values: Readonly<Record<string, number>>,
): string | undefined {
  const hasBareDigit = pieces.some((piece) => /^\d$/.test(piece));
  let [code, slot] = ["", 0];
  for (const piece of pieces) {
    if (/^\d/.test(piece)) {
      const part = order[slot++] ?? "";
      const isShortYear = part === "y" && piece.length === 2;
      if (Number(piece) !== (isShortYear ? values.y! % 100 : values[part])) return undefined;
      code += part.repeat(part === "y" ? piece.length : hasBareDigit && !piece.startsWith("0") ? 1 : 2);
    } else if (piece !== "T" && /^\p{Cased}/u.test(piece)) {
      const name = nameCode(piece, [MONTH_NAMES[values.m! - 1]!], "m") ?? nameCode(piece, WEEKDAY_NAMES, "d");
      if (name === undefined) return undefined;
      code += name;
    } else code += literal(piece);
  }
  return code.includes("m") && slot === order.length ? code : undefined;
}

/**
 * `text` is a spelling of the date or time `iso`. Undefined if no format shows it so, as with `1st` or a month's name
 * in another language. `isMonthFirst` decides for a day such as 05/05.
 */
export function dateFormatLike(text: string, iso: string, isMonthFirst: boolean): string | undefined {
  const [, day = text.trim(), hours, seconds, fraction = "", gap] = CLOCK.exec(text.trim()) ?? [];
  if ((hours === undefined) === iso.includes(":")) return undefined;
  const decimals = fraction && `.${"0".repeat(Math.min(MAX_FRACTION, fraction.length))}`;
  const half = gap === undefined ? "" : `${literal(gap)}AM/PM`;
  const clock = hours === undefined ? "" : `${"h".repeat(hours.length)}:mm${seconds ? ":ss" : ""}${decimals}${half}`;
  if (day === "") return clock;
  const [y = 0, m = 0, d] = iso.slice(0, 10).split("-").map(Number);
  const pieces = day.match(/\d+|\p{Cased}+|[^\d\p{Cased}]+/gu)!;
  const count = pieces.filter((piece) => /^\d/.test(piece)).length;
  for (const full of isMonthFirst ? ["mdy", ...ORDERS] : ORDERS) {
    const spelled = d === undefined ? full.replace("d", "") : full;
    const code = dayFormat(pieces, count < spelled.length ? spelled.replace("m", "") : spelled, { y, m, d: d ?? 0 });
    if (code !== undefined) return code + clock;
  }
  return undefined;
}
