import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("names each empty and each repeated name", async () => {
  const { exit, stderr } = await csvu(["check-field-names"], "a,,a,A\n1,2,3,4\n");
  expect(exit).toBe(1);
  expect(stderr.match(/stdin:.*/g)).toEqual([
    "stdin:1: field 2 has no name",
    'stdin:1: field 3 repeats "a", the name of field 1',
  ]);
});
