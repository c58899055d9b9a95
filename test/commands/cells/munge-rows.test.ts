import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../support/csvu.js";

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
