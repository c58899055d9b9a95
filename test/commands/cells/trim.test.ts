import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test.each([
  ["trim", "é é"],
  ["ltrim", "é é\u00a0"],
  ["rtrim", "\té é"],
])("%s knows tabs and no-break spaces", async (name, cell) => {
  expect((await csvu([name], "a,b\n1,\té é\u00a0\n")).stdout).toBe(`a,b\n1,${cell}\n`);
});

test("can trim the names alone", async () => {
  expect(await csvu(["trim", "--trim-fields", "--no-trim-values"], "a ,b\nx ,y\n")).toEqual({
    exit: 0,
    stdout: "a,b\nx ,y\n",
    stderr: "",
  });
});

test("keeps quotes and line ends in place", async () => {
  inFolder({ "t.csv": 'a;b\r\n" x";y \r\n"z";1\r\n' });
  expect(await csvu(["trim", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('a;b\r\n"x";y\r\n"z";1\r\n');
});
