import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("refuses a cell that tabs cannot hold", async () => {
  const result = await csvu(["csv2tsv"], 'a,b\n"x\ty",1\n');
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining("stdin:2") });
});
