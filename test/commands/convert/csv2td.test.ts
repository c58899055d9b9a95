import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("gives the fields of a table without rows", async () => {
  expect((await csvu(["csv2td"], "a,b[\n")).stdout).toBe('{"fields":["a","b["],"rows":[]}\n');
});
