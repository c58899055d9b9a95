import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const grep = (code) => csvu(["grep", "-e", code], "id,qty\n007,0\n008,10\n009,9\n010,\n");

test.each([
  ["!isMissing($qty) && $qty < 10", "007,0\n009,9\n"],
  ["$qty", "008,10\n009,9\n"],
  ["$_.qty", "007,0\n008,10\n009,9\n"],
  ["$id === '008'", "008,10\n"],
  ["false", ""],
])("keeps the rows where %s is truthy", async (code, rows) => {
  expect(await grep(code)).toEqual({ exit: 0, stdout: `id,qty\n${rows}`, stderr: "" });
});
