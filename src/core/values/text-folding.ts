// What is taken out of a text when its accents or its punctuation do not count.
import { onlyPossibleMark, readNumber, type Readings } from "./number-syntax.js";

/** In other scripts, such as Devanagari and kana, a mark makes another letter or is a vowel. */
const ACCENTS = /(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/gu;

/** The letters that Unicode does not take apart, and what stands for each. */
const WHOLE_LETTERS = "ØøŁłĐđÐðĦħŦŧıÆæŒœÞþẞß";
const PLAIN_LETTERS = "O o L l D d D d H h T t i AE ae OE oe TH th SS ss".split(" ");

/** With the accents and letters that people type for an apostrophe. */
const PUNCTUATION = /[\p{P}`\u00b4\u02bb\u02bc]+/gu;
/** The same for ASCII, which is spared the compiling of a Unicode class. */
export const ASCII_PUNCTUATION = /[!-#%-*,-/:;?@[-\]_`{}]+/g;
const NOT_ASCII = /[^ -~]/;

export function unaccent(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const bare = text.normalize("NFD").replace(ACCENTS, "").normalize("NFC");
  return bare.replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[WHOLE_LETTERS.indexOf(letter)] ?? letter);
}

function stripped(text: string): string {
  return text.replace(NOT_ASCII.test(text) ? PUNCTUATION : ASCII_PUNCTUATION, "");
}

/** A number keeps its sign and its decimal mark. The comma of `1,250` may be one, so it stays too. */
function strippedNumber(text: string, number: Readings): string {
  const mark = onlyPossibleMark(number) ?? number.usualMark;
  const at = text.search(mark === "." ? /\.\d/ : mark === "," ? /,\d/ : /[.,]\d/);
  const sign = (number["."] ?? number[","])!.startsWith("-") ? "-" : "";
  const [digits = "", exponent] = text.split(/(?<=\de)-/i);
  const kept = at < 0 ? stripped(digits) : `${stripped(digits.slice(0, at))}.${stripped(digits.slice(at))}`;
  return sign + kept + (exponent === undefined ? "" : `-${stripped(exponent)}`);
}

/** A text that has nothing else keeps it, so that `?` matches neither `-` nor an empty cell. */
export function withoutPunctuation(text: string): string {
  const bare = stripped(text);
  if (bare.length === text.length || bare.trim() === "") return text;
  const number = /\d/.test(bare) && readNumber(text);
  return number ? strippedNumber(text, number) : bare;
}
