import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("writes its own header for an input that has none", async () => {
  const { stdout } = await csvu(["list-field-names", "--no-header"], "1,2\n");
  expect(stdout).toBe("name,index\nfield1,1\nfield2,2\n");
});
