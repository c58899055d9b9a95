// Keys match if they show the same text. Every command with keys offers the same three ways to loosen that.
import { bytes, kernel } from "../kernel/index.js";
import { flagName, option, type OptionValues, type Row } from "../table/index.js";

export const keyOptions = {
  ignoreCase: option.flag({ short: "i", aliases: ["ci"], help: "Match keys in any letter case" }),
  ignoreSpace: option.flag({ aliases: ["ignore-ws"], help: "Match keys whatever their white space" }),
  normalizeUnicode: option.flag({ help: "Match full-width forms and ligatures with plain letters" }),
};

export type KeyRules = OptionValues<typeof keyOptions>;

export const EXACT_KEYS: KeyRules = { ignoreCase: false, ignoreSpace: false, normalizeUnicode: false };
export const LOOSEST_KEYS: KeyRules = { ignoreCase: true, ignoreSpace: true, normalizeUnicode: true };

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

/** Most Latin, Cyrillic and Han letters never change under NFC, and their first byte shows it. */
function isSurelyComposed(start: number, end: number): boolean {
  const heap = bytes;
  for (let at = start; at < end; at++) {
    const byte = heap[at]!;
    if (byte >= 0xcc && byte !== 0xd0 && byte !== 0xd1 && (byte < 0xe4 || byte > 0xe9)) return false;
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

/** The text by which a key is matched under the rules. */
export function loosen(text: string, rules: KeyRules): string {
  const key = applyKeyRules(canonical(text), rules);
  return rules.ignoreCase ? key.normalize("NFC") : key;
}

/** Only what the options ask for. It is for cells that are not keys, where any other difference counts. */
export function applyKeyRules(text: string, rules: KeyRules): string {
  if (rules.normalizeUnicode) text = text.normalize("NFKC");
  if (rules.ignoreSpace) text = text.replace(/[\s\u0085\u200b]+/g, "");
  if (!rules.ignoreCase) return text;
  // Lower case and then upper, so that ẞ, ß and SS match, as do the two small sigmas. This may decompose a letter.
  const folded = text.toLowerCase().toUpperCase().toLowerCase();
  return rules.normalizeUnicode ? folded.normalize("NFKC") : folded;
}

/** The options that it takes for two keys, which are equal under the loosest rules, to match. */
export function optionsToMatch(a: string, b: string): string[] {
  let needed = LOOSEST_KEYS;
  for (const rule of RULES) {
    const without = { ...needed, [rule]: false };
    if (loosen(a, without) === loosen(b, without)) needed = without;
  }
  return RULES.filter((rule) => needed[rule]).map(flagName);
}
