import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("moves all fields of a name, and passes over absent ones", async () => {
  expect(await csvu(["sort-fields-by-example", "-f", "gone", "-f", "x"], "b,x,a,x\n1,2,3,4\n")).toEqual({
    exit: 0,
    stdout: "x,x,b,a\n2,4,1,3\n",
    stderr: "",
  });
});
