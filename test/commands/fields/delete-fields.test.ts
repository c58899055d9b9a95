import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("keeps all when a pattern matches nothing", async () => {
  expect(await csvu(["delete-fields", "--field-pat", "^z"], "a,b\n1,2\n")).toEqual({
    exit: 0,
    stdout: "a,b\n1,2\n",
    stderr: "",
  });
});

test("shows the fields that would go", async () => {
  expect(await csvu(["delete-fields", "-F", "b", "--show-selected-fields"], "a,b,c\n1,2,3\n")).toEqual({
    exit: 0,
    stdout: "a\nc\n",
    stderr: "",
  });
});

test("refuses to leave no field", async () => {
  expect(await csvu(["delete-fields", "-a"], "a,b\n1,2\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/no field would be left/),
  });
});

test("keeps the other cells as they were spelled", async () => {
  inFolder({ "t.csv": 'a;b;c\r\n"1";2;3\r\n' });
  expect(await csvu(["delete-fields", "-f", "b", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('a;c\r\n"1";3\r\n');
});
