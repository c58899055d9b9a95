import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const TABLE = "name,n\nBo,2\nAnn,1\n";

test.each([
  [["sort-rows", "-k2"], "--by-field"],
  [["sort-rows", "-k2,2nr"], "--by-field"],
  [["sort-rows", "-k", "['name', -1]"], "--by-field"],
  [["sort-rows", "--by-code", "1"], "--by-field"],
  [["sorted-rows", "-k", '"$n"'], "--by-field"],
  [["sort-fields", "--by-code", "(a, b) => a - b"], "--by-example"],
  [["freqtable", "-k2"], "--field"],
])("%j is refused as a constant", async (args, option) => {
  expect(await csvu(args, TABLE)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(`give ${option}`) });
});

test.each(["-rownum", "$_[1]", "$['n']", "`${$name}`"])("%s is a key", async (key) => {
  expect((await csvu(["sort-rows", `--key=${key}`], TABLE)).stdout).toBe("name,n\nAnn,1\nBo,2\n");
});
