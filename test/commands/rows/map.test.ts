import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("adds a line end only where one is missing", async () => {
  expect(await csvu(["map", "-e", '[null, "x\\n", 0.1 + 0.2][$n]'], "n\n0\n1\n2\n")).toEqual({
    exit: 0,
    stdout: "\nx\n0.3\n",
    stderr: "",
  });
});

test("names the line where the code gives an object", async () => {
  expect(await csvu(["map", "-e", "({})"], "n\n1\n")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(/stdin:2: .*an object/),
  });
});
