import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("changes only the cells that are assigned", async () => {
  inFolder({ "t.csv": 'id;n\r\n"007";1\r\n"008";2\r\n' });
  expect(await csvu(["munge-rows", "-e", "if ($n > 1) $_[1] = $n * 2", "--inplace", "t.csv"])).toMatchObject({
    exit: 0,
  });
  expect(readFileSync("t.csv", "utf8")).toBe('id;n\r\n"007";1\r\n"008";4\r\n');
});

test("refuses to assign a field that does not exist", async () => {
  expect(await csvu(["munge-row", "-e", "$_.total = 1"], "a\n1\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/no field "total"/),
  });
});

test.each(["$a.trim()", "$_.a.split('').reverse().join('')", "a = 'x'", "let $c; $c = $a", "delete $_.a", "$_.join()"])(
  "refuses %s, which assigns to no field",
  async (code) => {
    expect(await csvu(["munge-rows", "-e", code], "a,b\n")).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining("assigns to no field"),
    });
  },
);

test.each([
  "[$a, $b] = [$b, $a]",
  "({ x: $a, y: $_.b } = { x: 2, y: 1 })",
  "$a++; $['b']--",
  "$_.reverse()",
  "Object.assign($_, { a: 2, b: 1 })",
  "const row = $_; row.a = 2; row.b = 1",
  "$_.forEach((cell, at, row) => { row[at] = 3 - cell })",
])("runs %s", async (code) => {
  expect((await csvu(["munge-rows", "-e", code], "a,b\n1,2\n")).stdout).toBe("a,b\n2,1\n");
});
