import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("rounds to 15 digits, skips missing cells, and gives no mean when there are no values", async () => {
  const result = await csvu(["avg", "-f", "c", "-f", "b", "-f", "a"], "a,b,c\n-1,4,\n-1,NA,\n0,5,\n");
  expect(result).toEqual({ exit: 0, stdout: "c,b,a\n,4.5,-0.666666666666667\n", stderr: "" });
});
