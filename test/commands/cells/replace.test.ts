import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test.each([
  [["--find", "(A.", "--with", "$1$$", "-i"], "(a.(ab", "$1$$(ab"],
  [["--find", "-", "--with", ""], "1-2-3", "123"],
  [["--find", "a|b", "--with", "x", "--regex", "--whole"], "ab", "ab"],
  [["--find", ".", "--with", "x", "--regex"], "😀é", "xx"],
  [["--find", "a", "--with", "aa", "-f", "v", "-f", "1"], "a", "aa"],
])("%j on %s", async (args, cell, replaced) => {
  expect((await csvu(["replace", ...args], lines("v", cell))).stdout).toBe(lines("v", replaced));
});

test.each([
  [["--find", ""], "--whole"],
  [["--find", "a)(b", "--regex", "--whole"], "not a regular expression"],
])("refuses %j", async (args, message) => {
  const result = await csvu(["replace", "--with", "x", ...args], lines("v", "a"));
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
