import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("keeps repeats, drops empty cells and writes a loose key as it first stood", async () => {
  const { stdout } = await csvu(["implode", "-f", "v", "-i"], lines("v,k", ",Ab", ",c", "x,AB", "x,ab", ",c"));
  expect(stdout).toBe(lines("v,k", "x;x,Ab", ",c"));
});

test("a table of one field becomes one row", async () => {
  expect((await csvu(["implode", "-f", "v", "--sep", "+"], lines("v", "a", "b"))).stdout).toBe(lines("v", "a+b"));
});
