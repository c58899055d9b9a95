import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("passes cells and repeated names through unchanged", async () => {
  const table = 'a,a,b,c\n007,1.10,1e5,1234567890123456789\n"x\r\ny","""", z ,\n';
  expect(await csvu(["csv2csv"], table)).toEqual({ exit: 0, stdout: table, stderr: "" });
});

test("writes a header that has no rows", async () => {
  expect((await csvu(["csv"], '"a","b"')).stdout).toBe("a,b\n");
});
