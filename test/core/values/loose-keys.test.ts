import { expect, test } from "vitest";
import { EXACT_KEYS, LOOSEST_KEYS, foldText, loosen, optionsToMatch } from "../../../src/core/values/index.js";
import { csvu } from "../../helpers/in-process.js";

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

test("every character from Greek to Arabic matches its other normal forms", async () => {
  const keys = [];
  for (let code = 0x370; code < 0x700; code++) {
    const letter = String.fromCharCode(code);
    keys.push(`α${letter}`, `\u0627${letter}`, `\u0628\u0651${letter}`, `\u0628${letter}\u064e`);
  }
  const forms = keys.flatMap((key) => [key, key.normalize("NFC"), key.normalize("NFD")]);
  const { stdout } = await csvu(["uniq", "-f", "k", "-q", "then", "count"], `k\n${forms.join("\n")}\n`);
  expect(Number(stdout.trim().split("\n").at(-1))).toBe(new Set(keys.map((key) => key.normalize("NFC"))).size);
});
