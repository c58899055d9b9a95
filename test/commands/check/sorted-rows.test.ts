import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test.each([
  [["--by-field", "n"]],
  [["--by-field", "-n"]],
  [["--key", "$t", "-i", "-r"]],
  [["--by-code", "cmp($a.t, $b.t)"]],
  [["--key", "$t.length", "--by-code", "$a - $b"]],
  [["--by-sortsub", "naturally"]],
])("agrees with sort-rows on %j", async (args) => {
  const input = "n,t\n9,bb\n,a\n10,B\n9,ccc\n";
  const { stdout } = await csvu(["sort-rows", ...args], input);
  expect(await csvu(["sorted-rows", ...args], stdout)).toEqual({ exit: 0, stdout: "", stderr: "" });
  expect((await csvu(["sorted-rows", ...args], input)).exit).toBe(1);
});

test("names only the first row out of order", async () => {
  expect(await csvu(["sorted"], "n\n9\n10\n3\n2\n")).toEqual({
    exit: 1,
    stdout: "",
    stderr: expect.stringMatching(/^[^\n]*stdin:4: [^\n]*\n$/),
  });
});

test("treats the only field as text if a late cell is not a number", async () => {
  const cells = Array.from({ length: 1500 }, (_, index) => String(index)).sort();
  expect((await csvu(["sorted"], lines("n", ...cells, "x"))).exit).toBe(0);
  expect((await csvu(["sorted"], lines("n", ...cells))).exit).toBe(1);
});
