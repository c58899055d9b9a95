import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test.each([
  ["a header alone", [], "a,b\n", 0],
  ["blank lines and no last line end", [], "a,b\n\n1,2\n\n3,4", 2],
  ["no header", ["--no-header"], "1,2\n3,4\n", 2],
])("counts a table with %s", async (_, args, input, count) => {
  expect(await csvu(["count", ...args], input)).toEqual({ exit: 0, stdout: `${count}\n`, stderr: "" });
});

test("prints no count for a malformed table", async () => {
  const result = await csvu(["count"], 'a,b\n1,2\n3,"open\n');
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining("stdin:3: ") });
});
