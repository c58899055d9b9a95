import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("leaves a field of text empty, and gives 0 for one with no cells", async () => {
  const result = await csvu(["sum"], "who,n,none\nx,1,\ny,n/a,-\n");
  expect(result).toEqual({ exit: 0, stdout: "who,n,none\n,1,0\n", stderr: expect.stringMatching(/note: .*"who"/) });
});

test.each([
  ["before the field's first number", [], `a,b\n${"x,1\n".repeat(1500)}5,1\n`],
  ["in a field that -f names", ["-f", "a"], "a,b\nx,1\n"],
  ["in every field", [], "a,b\nx,y\n"],
])("refuses text %s, at its first line", async (_, args, input) => {
  const stderr = expect.stringContaining('stdin:2: "x" in field "a"');
  expect(await csvu(["sum", ...args], input)).toEqual({ exit: 2, stdout: "", stderr });
});

test.each(["a,n\nx,1\nTotal:,9\n", "a,n\nx,1\nSumme,9\n", "n\n1\n2\n4\n7\n", "id,n\nx,5\nTotal,6\n"])(
  "names --skip-footer for %j",
  async (input) => {
    expect((await csvu(["sum"], input)).stderr).toContain("--skip-footer");
  },
);

test("does not take 1, 2, 3 for a total", async () => {
  expect(await csvu(["sum"], "n\n1\n2\n3\n")).toEqual({ exit: 0, stdout: "n\n6\n", stderr: "" });
});

test("appends in place with the file's decimal mark", async () => {
  inFolder({ "a.csv": 'a;n\r\n"x";1,50\r\ny;2,25\r\n' });
  await csvu(["sum", "--with-data-rows", "--inplace", "a.csv"]);
  expect(readFileSync("a.csv", "utf8")).toBe('a;n\r\n"x";1,50\r\ny;2,25\r\n;3,75\r\n');
});

test.each([
  ["sum", "3.75"],
  ["avg", "1.875"],
])("%s warns of a decimal point below decimal commas", async (command, result) => {
  const { stdout, stderr } = await csvu([command, "--with-data-rows"], "kg;m\n1,5;0.5\n2,25;-0.5\n");
  expect(stderr).toMatch(/warning: .*reformat --number plain/);
  expect(stdout).toBe(`kg,m\n"1,5",0.5\n"2,25",-0.5\n${result},0\n`);
});
