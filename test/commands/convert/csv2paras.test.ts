import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("cuts by characters, and counts the space that continues a line", async () => {
  expect((await csvu(["csv2paras", "--width", "4"], "a\n😀😀bcdef\n")).stdout).toBe("a: 😀\n 😀bc\n def\n");
  expect((await csvu(["csv2paras", "--width", "-1"], `a\n${"x".repeat(99)}\n`)).stdout).toBe(`a: ${"x".repeat(99)}\n`);
  expect((await csvu(["csv2paras", "--width", "1"], "a\nb\n")).exit).toBe(2);
});

test("hides empty cells, but never a whole row", async () => {
  expect((await csvu(["csv2paras", "--hide-empty-values"], 'a,b\n,1\n"",\n')).stdout).toBe("b: 1\n\na:\n");
});
