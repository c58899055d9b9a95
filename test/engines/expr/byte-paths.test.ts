import { expect, test } from "vitest";
import { formatNumber } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

test("a computed number is written as formatNumber spells it", async () => {
  const random = new SeededRandom("numbers");
  const digits = () => Array.from({ length: 1 + random.below(17) }, () => random.pick([..."0099512345678"])).join("");
  const numbers = Array.from({ length: 5000 }, () => `${random.pick(["", "-"])}${digits()}e${random.below(30) - 22}`);
  numbers.push("-0", "0.99999999999999994", "999999999999999.9", "0.000001", "1.0000000000000051e-6", "100000000");
  const args = ["add-fields", "-f", "n", "-e", "parseFloat($_.t.slice(1))", "then", "select", "n"];
  const { stdout } = await csvu(args, lines("t", ...numbers.map((text) => `x${text}`)));
  expect(stdout.split("\n")).toEqual(["n", ...numbers.map((text) => formatNumber(Number(text))), ""]);
});

test("a regular expression finds the same cells as it does in JavaScript", async () => {
  const random = new SeededRandom("patterns");
  const parts = String.raw`a b ab abab1 K é 😀 \. . .* a? b* a+ b{0,2} 😀? (a|b) (?:ab)? (?!a) (?<=b) [ab] [^a(] [\]|] \d \b \x61 ^ $ |`;
  const some = (count, items) => random.some(count, () => random.pick(items)).join("");
  const cells = Array.from({ length: 150 }, () => `xy_${some(25, [..."aaabbbAB1kKéÉ😀.]\u212a"])}`);
  const patterns = Array.from(
    { length: 150 },
    () => new RegExp(some(4, parts.split(" ")) || "a", random.pick(["", "", "i", "u", "iu"])),
  );
  for (const mention of ["$t", "$_.t"]) {
    const code = `[${patterns.map((pattern) => `${pattern}.test(${mention}) ? 1 : 0`)}].join("")`;
    const { stdout } = await csvu(["map", "-e", code], lines("t", ...cells));
    expect(stdout).toBe(lines(...cells.map((cell) => patterns.map((pattern) => +pattern.test(cell)).join(""))));
  }
});

test("a regular expression sees the value of a number, and may start a line", async () => {
  const code = "let n = 1;\n/1500/.test($n) && n++\nreturn n";
  expect((await csvu(["map", "-e", code], lines("n", "1.5e3", "7"))).stdout).toBe(lines("2", "1"));
});
