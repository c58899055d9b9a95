import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("accepts names that tie", async () => {
  expect(await csvu(["sorted-fields", "-i"], "a,A,b\n1,2,3\n")).toEqual({ exit: 0, stdout: "", stderr: "" });
});

test("names the field that would move", async () => {
  expect(await csvu(["sorted-fields"], "a,c,b\n1,2,3\n")).toEqual({
    exit: 1,
    stdout: "",
    stderr: expect.stringMatching(/stdin:1: .*"b" belongs before "c"/),
  });
});
