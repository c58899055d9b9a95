// Liquid filters for the wording of letters: pronouns, plurals and address lines.
import type { Filters } from "../library.js";
import { isAbsent, requireInteger, requireNumber } from "../read-values.js";
import { isNil, joined, listOf, splitValue, textOf } from "../values.js";

export const LINE_BREAK = /\r\n?|\n/g;

const PRONOUNS = new Map<string, [male: string, female: string]>([
  ["they", ["he", "she"]],
  ["them", ["him", "her"]],
  ["their", ["his", "her"]],
  ["theirs", ["his", "hers"]],
  ["child", ["son", "daughter"]],
  ["parent", ["father", "mother"]],
  ["sibling", ["brother", "sister"]],
]);

function pronoun(sex: unknown, neutral: unknown): unknown {
  const word = textOf(neutral);
  const match = /^(?:(m|male)|f|female)$/i.exec(textOf(sex).trim());
  const form = match && PRONOUNS.get(word.toLowerCase())?.[match[1] ? 0 : 1];
  if (!form) return neutral;
  if (word === word.toUpperCase()) return form.toUpperCase();
  return /^[A-Z]/.test(word) ? form[0]!.toUpperCase() + form.slice(1) : form;
}

export const wordFilters: Filters = {
  pronoun,
  plural(count, one, many) {
    const isOne = Array.isArray(count)
      ? count.length === 1
      : !isAbsent(count) && requireNumber(count).toString() === "1";
    return isOne ? one : isNil(many) ? joined([one, "s"]) : many;
  },
  line: (input, number) => splitValue(input, LINE_BREAK)[requireInteger(number, 1, 1e9) - 1] ?? "",
  lines(...values) {
    const filled = values.flatMap(listOf).filter((value) => textOf(value).trim() !== "");
    return joined(filled, "\n");
  },
};
