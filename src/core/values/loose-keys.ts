// Keys match exactly, unless the user loosens them. Every command with keys offers the same three ways.
import { flagName, option, type OptionValues } from "../table/index.js";

export const keyOptions = {
  ignoreCase: option.flag({ short: "i", aliases: ["ci"], help: "Match keys in any letter case" }),
  ignoreSpace: option.flag({ aliases: ["ignore-ws"], help: "Match keys whatever their white space" }),
  normalizeUnicode: option.flag({ help: "Match keys whatever their Unicode form" }),
};

export type KeyRules = OptionValues<typeof keyOptions>;

export const EXACT_KEYS: KeyRules = { ignoreCase: false, ignoreSpace: false, normalizeUnicode: false };
export const LOOSEST_KEYS: KeyRules = { ignoreCase: true, ignoreSpace: true, normalizeUnicode: true };

const RULES = Object.keys(EXACT_KEYS) as (keyof KeyRules)[];

export function isExact(rules: KeyRules): boolean {
  return RULES.every((rule) => !rules[rule]);
}

/** The text by which a cell is matched under the rules. */
export function loosen(text: string, rules: KeyRules): string {
  if (rules.normalizeUnicode) text = text.normalize("NFC");
  if (rules.ignoreSpace) text = text.replace(/[\s\u0085\u200b]+/g, "");
  if (!rules.ignoreCase) return text;
  // Lower case and then upper, so that ẞ, ß and SS match, as do the two small sigmas. This may decompose a letter.
  const folded = text.toLowerCase().toUpperCase().toLowerCase();
  return rules.normalizeUnicode ? folded.normalize("NFC") : folded;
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
