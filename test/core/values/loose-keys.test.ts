import { expect, test } from "vitest";
import { EXACT_KEYS, LOOSEST_KEYS, foldText, loosen, optionsToMatch } from "../../../src/core/values/index.js";

test.each([
  ["STRAẞE", "strasse", ["--ignore-case"]],
  ["ΟΔΟΣ", "οδοσ", ["--ignore-case"]],
  ["a\u00a0b\u200b", "ab", ["--ignore-space"]],
  ["Ａ１", "A1", ["--normalize-unicode"]],
  ["ﬁn", "fin", ["--normalize-unicode"]],
  ["É １", "e\u03011", ["--ignore-case", "--ignore-space", "--normalize-unicode"]],
])("%j matches %j with %j", (a, b, flags) => {
  expect(loosen(a, EXACT_KEYS)).not.toBe(loosen(b, EXACT_KEYS));
  expect(loosen(a, LOOSEST_KEYS)).toBe(loosen(b, LOOSEST_KEYS));
  expect(optionsToMatch(a, b)).toEqual(flags);
});

test("folded text keeps its leading zeros", () => {
  expect(["Côte d’Ivoire", "007"].map(foldText)).toEqual(["cotedivoire", "007"]);
});
