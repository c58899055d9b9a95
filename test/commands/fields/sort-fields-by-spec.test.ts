import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("puts a field with the first spec that it matches", async () => {
  expect(
    await csvu(["sort-fields-by-spec", "--spec", "/^q/i", "--spec", "id", "--spec", "q1"], "z,id,q1,Q2\n1,2,3,4\n"),
  ).toEqual({ exit: 0, stdout: "q1,Q2,id,z\n3,4,2,1\n", stderr: "" });
});

test("refuses a broken pattern", async () => {
  expect(await csvu(["sort-fields-by-spec", "--spec", "/(/"], "a\n1\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/not a regular expression/),
  });
});
