import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("--row-number counts the header, if there is one", async () => {
  const args = ["convert-to-hash", "--row-number", "2"];
  expect((await csvu(args, "a\nx\ny\n")).stdout).toBe('{"a":"x"}\n');
  expect((await csvu([...args, "--no-header"], "x\ny\n")).stdout).toBe('{"field1":"y"}\n');
});

test.each([
  ["--row-number=1", "row 1 is the header"],
  ["--data-row=2", "data row 2 is past the end; the table has 1 data row"],
])("refuses %s", async (option, message) => {
  const result = await csvu(["convert-to-hash", option], "a\nx\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
