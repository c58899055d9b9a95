import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const PIECES = ["a", "n", "r", " ", "   ", "\t", ":", ": ", "\\", "\n", "\r", '"', ",", "é", "😀", "\uFEFF", "#"];

test("reads back whatever csv2paras writes", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new SeededRandom(seed);
    const width = 1 + random.below(4);
    const cell = () =>
      `"${random
        .some(5, () => random.pick(PIECES))
        .join("")
        .replaceAll('"', '""')}"`;
    const record = () => `${Array.from({ length: width }, cell).join(",")}\n`;
    const input = record() + record() + random.some(3, record).join("");
    const paras = await csvu(["csv2paras", "--strict", "--width", random.pick(["2", "3", "7", "-1"])], input);
    const back = await csvu(["paras2csv"], paras.stdout);
    const plain = await csvu(["csv", "--strict"], input);
    expect([back.exit, back.stdout], `seed ${seed}`).toEqual([0, plain.stdout]);
  }
});

test("takes a field from the last of many paragraphs, also when they spill", async () => {
  const { stdout } = await csvu(["paras2csv", "--memory", "1"], `${"a: 1\r\n\r\n".repeat(40_000)}b: 2`);
  expect(stdout).toBe(`a,b\n${"1,\n".repeat(40_000)},2\n`);
});

test("reads text written by hand", async () => {
  const { stdout } = await csvu(["paras2csv"], "\n\na:1\nb: C:\\docs\n \n\n\nb: x\n  y\n");
  expect(stdout).toBe("a,b\n1,C:\\docs\n,x y\n");
});

test("trims the side that is asked for, and drops no value by it", async () => {
  expect((await csvu(["paras2csv", "--ltrim-header"], " a : 1\nb: 2\n")).stdout).toBe("a ,b\n1,2\n");
  expect((await csvu(["paras2csv", "--rtrim-header"], "b: 2\n\\ a : 1\n")).stdout).toBe("b, a\n2,1\n");
  expect((await csvu(["paras2csv", "--trim-header"], "a : 1\na: 2\n")).stderr).toContain('two values for "a"');
});

test("names the line that has no colon", async () => {
  const result = await csvu(["paras2csv"], "a: 1\n 2\noops\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining('stdin:3: "oops" has no colon') });
});
