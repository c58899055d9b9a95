import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("with no lists, every field becomes rows", async () => {
  expect((await csvu(["unpivot"], lines("a,b", "1,2"))).stdout).toBe(lines("field,value", "a,1", "b,2"));
});

test("follows the order of -f, and chooses another name if one is taken", async () => {
  const { stdout } = await csvu(["unpivot", "-f", "b", "-f", "a"], lines("a,value,b", "1,x,2"));
  expect(stdout).toBe(lines("value,field,value_2", "x,b,2", "x,a,1"));
});

test.each([
  ["--into x", "two names"],
  ["-g a -g b", "every field"],
])("refuses %s", async (args, message) => {
  const result = await csvu(["unpivot", ...args.split(" ")], lines("a,b", "1,2"));
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
