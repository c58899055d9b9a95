import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("keeps both fields when a replaced colon makes their names equal", async () => {
  expect((await csvu(["csv2ltsv"], "a:b,a_b\n1:2,3\n")).stdout).toBe("a_b:1:2\ta_b_2:3\n");
});
