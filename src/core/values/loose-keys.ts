// Keys match if they show the same text. Every command with keys offers the same ways to loosen that.
import { bytes, kernel } from "../kernel/index.js";
import { flagName, option, type OptionValues, type Row } from "../table/index.js";
import { unaccent, withoutPunctuation } from "./text-folding.js";

export const textOptions = {
  ignoreCase: option.flag({ short: "i", aliases: ["ci"], help: "Match keys in any letter case" }),
  ignoreSpace: option.flag({ aliases: ["ignore-ws"], help: "Match keys whatever their white space" }),
  normalizeUnicode: option.flag({ help: "Match full-width forms and ligatures with plain letters" }),
  ignoreAccents: option.flag({ help: "Match keys whatever their accents" }),
  ignorePunctuation: option.flag({ help: "Match keys whatever their punctuation" }),
};

export const keyOptions = {
  ...textOptions,
  byValue: option.flag({ help: "Match numbers and dates in keys by their value" }),
};

export type KeyRules = OptionValues<typeof keyOptions>;
type TextRules = OptionValues<typeof textOptions>;

export const EXACT_KEYS: KeyRules = {
  ignoreCase: false,
  ignoreSpace: false,
  normalizeUnicode: false,
  ignoreAccents: false,
  ignorePunctuation: false,
  byValue: false,
};
/** Keys that match under these rules are hardly ever meant to be two. */
export const LOOKALIKE_KEYS: KeyRules = { ...EXACT_KEYS, ignoreCase: true, ignoreSpace: true, normalizeUnicode: true };
export const LOOSEST_KEYS: KeyRules = {
  ...LOOKALIKE_KEYS,
  ignoreAccents: true,
  ignorePunctuation: true,
  byValue: true,
};

const RULES = Object.keys(EXACT_KEYS) as (keyof KeyRules)[];

export function isExact(rules: KeyRules): boolean {
  return RULES.every((rule) => !rules[rule]);
}

export const EQUALS_SIGN = 0x3d;
/** How exports keep a spreadsheet from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;

function canonical(text: string): string {
  return (text.charCodeAt(0) === EQUALS_SIGN ? text.replace(TEXT_FORMULA, "$1") : text).normalize("NFC");
}

/** Whether two bytes are a Greek, Hebrew or Arabic letter that NFC leaves alone. `key-lists.ts` mirrors this. */
function isStableLetter(first: number, second: number): boolean {
  const pair = (first << 8) | second;
  return (pair >= 0xce88 && pair <= 0xcfbf) || (pair >= 0xd790 && pair <= 0xd88f) || (pair >= 0xd89b && pair <= 0xd98a);
}

/** Most Latin, Cyrillic and Han letters never change under NFC, and their first byte shows it. */
function isSurelyComposed(start: number, end: number): boolean {
  const heap = bytes;
  for (let at = start; at < end; at++) {
    const byte = heap[at]!;
    const isDoubtful = byte >= 0xcc && byte !== 0xd0 && byte !== 0xd1 && (byte < 0xe4 || byte > 0xe9);
    if (isDoubtful && !isStableLetter(byte, heap[at + 1]!)) return false;
  }
  return true;
}

/** The text by which a cell is matched with no options. Undefined if that is the cell itself, as it nearly always is. */
export function respelledKey(row: Row, index: number): string | undefined {
  const start = row.start(index);
  const end = row.end(index);
  if (bytes[start] !== EQUALS_SIGN && (kernel.isAscii(start, end) || isSurelyComposed(start, end))) return undefined;
  const text = row.text(index);
  const key = canonical(text);
  return key === text ? undefined : key;
}

/** The text by which a key is matched under the rules. Values take a column's reading: see `KeyTexts`. */
export function loosen(text: string, rules: TextRules): string {
  const key = applyKeyRules(canonical(text), rules);
  return rules.ignoreCase ? key.normalize("NFC") : key;
}

/** A text with its case, accents, space and punctuation set aside. */
export function foldText(text: string): string {
  return loosen(text, LOOSEST_KEYS);
}

/** Only what the options ask for. It is for cells that are not keys, where any other difference counts. */
export function applyKeyRules(text: string, rules: TextRules): string {
  // NFKC would make a space and a mark of the ´ that people type for an apostrophe.
  if (rules.normalizeUnicode)
    text = (rules.ignorePunctuation ? text.replaceAll("\u00b4", "'") : text).normalize("NFKC");
  if (rules.ignoreAccents) text = unaccent(text);
  if (rules.ignorePunctuation) text = withoutPunctuation(text);
  if (rules.ignoreSpace) text = text.replace(/[\s\u0085\u200b]+/g, "");
  if (!rules.ignoreCase) return text;
  // Lower case and then upper, so that ẞ, ß and SS match, as do the two small sigmas. This may decompose a letter.
  const folded = text.toLowerCase().toUpperCase().toLowerCase();
  return rules.normalizeUnicode ? folded.normalize("NFKC") : folded;
}

/** The fewest and mildest options under which two keys `match`, which they do under the loosest rules. */
export function neededOptions(match: (rules: KeyRules) => boolean): string[] {
  let needed = LOOSEST_KEYS;
  for (const rule of ["ignorePunctuation", "byValue", "ignoreAccents", ...RULES] as const) {
    const without = { ...needed, [rule]: false };
    if (match(without)) needed = without;
  }
  return RULES.filter((rule) => needed[rule]).map(flagName);
}

/** The options that it takes for two texts, which are equal under the loosest rules, to match. */
export function optionsToMatch(a: string, b: string): string[] {
  return neededOptions((rules) => loosen(a, rules) === loosen(b, rules));
}
