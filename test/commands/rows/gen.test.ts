import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("takes 0 and empty text as values, pads a short array, and ends at false", async () => {
  const { stdout } = await csvu(["gen", "-f", "a", "-f", "b", "-e", '[0, ["", "x"], [1], false, 2][data_rownum - 1]']);
  expect(stdout).toBe("a,b\n0,\n,x\n1,\n");
});

test("gives code the numbers of seedrandom, and leaves the real Math alone", async () => {
  const { random } = Math;
  const expected = (await import("seedrandom")).default("x");
  const { stdout } = await csvu(["gen", "-f", "a", "-n", "2", "--seed", "x", "-e", "String(Math.abs(Math.random()))"]);
  expect(stdout).toBe(lines("a", String(expected()), String(expected())));
  expect(Math.random).toBe(random);
});

test("an endless table ends when the next step stops reading", async () => {
  const { stdout } = await csvu(["gen", "-f", "a", "-e", "data_rownum", "then", "convert-to-hash", "--data-row", "9"]);
  expect(stdout).toBe('{"a":"9"}\n');
});

test.each([
  [["-f", "a", "-e", "1 / (2 - data_rownum)"], "data row 2: the code gave Infinity"],
  [["-f", "a", "-e", "[1, 2]"], "2 values for 1 field"],
  [["-f", "a", "-f", "a", "-e", "null"], "named twice"],
  [["--eval-fields", "[]", "-e", "null"], "did not give a list of names"],
])("refuses %j", async (args, message) => {
  expect(await csvu(["gen", ...args])).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
