import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";

const TABLE = "date,qty\n2024-01-03,5\n2024-02-11,\n";

test.each([
  [["filter", "$qty = 5"], /^csvu filter: the code only assigns/],
  [["grep", "-e", "$qty = 5"], /^csvu grep: the code only assigns/],
  [["head", "then", "sort", "-f", "nope"], /^csvu sort: /],
])("a message names the command as it was typed: %j", async (args, message) => {
  expect((await csvu(args, TABLE)).stderr).toMatch(message);
});

test("a file after the last step is sent to the first", async () => {
  inFolder({ "a.csv": TABLE });
  expect((await csvu(["head", "then", "count", "a.csv"])).stderr).toContain("name the input in the first step");
});

test.each([
  ["is_empty($qty)", "isMissing(x)", "2024-02-11,\n"],
  ["is_not_empty($qty)", "!isMissing(x)", "2024-01-03,5\n"],
])("Miller's %s is answered with code that works", async (code, advice, row) => {
  expect((await csvu(["filter", code], TABLE)).stderr).toContain(` is ${advice}`);
  expect((await csvu(["filter", advice.replace("(x)", "($qty)")], TABLE)).stdout).toBe(`date,qty\n${row}`);
});

test("Miller's substr is answered with slice", async () => {
  expect((await csvu(["put", "$m = substr($date, 0, 6)"], TABLE)).stderr).toContain("String(x).slice(0, 7)");
});
