import { expect, test } from "vitest";
import { EXACT_KEYS, LOOSEST_KEYS, loosen, optionsToMatch } from "../../../src/core/values/index.js";

test.each([
  ["STRAẞE", "strasse", ["--ignore-case"]],
  ["ΟΔΟΣ", "οδοσ", ["--ignore-case"]],
  ["a\u00a0b\u200b", "ab", ["--ignore-space"]],
  ["é", "e\u0301", ["--normalize-unicode"]],
  ["\u212b", "\u00c5", ["--normalize-unicode"]],
  ["É ", "e\u0301", ["--ignore-case", "--ignore-space", "--normalize-unicode"]],
])("%j matches %j with %j", (a, b, flags) => {
  expect(loosen(a, EXACT_KEYS)).not.toBe(loosen(b, EXACT_KEYS));
  expect(loosen(a, LOOSEST_KEYS)).toBe(loosen(b, LOOSEST_KEYS));
  expect(optionsToMatch(a, b)).toEqual(flags);
});

test("accents and leading zeros always count", () => {
  expect(["é", "007"].map((key) => loosen(key, LOOSEST_KEYS))).toEqual(["é", "007"]);
});
