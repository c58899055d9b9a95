import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const INPUT = '"a,b",c\n1,"x\ny"\n';

test("takes a name with a comma, and gives an array with --json", async () => {
  const { stdout } = await csvu(
    ["get-cells", "--coordinate=a,b,2", "--coordinate=2,2", "--coordinate=c,1", "--json"],
    INPUT,
  );
  expect(stdout).toBe('["1","x\\ny","c"]\n');
});

test.each([
  ["c,3", "row 3 is past the end"],
  ["c,0", "a row from 1"],
  ["c", "a row from 1"],
  ["d,2", 'no field "d"'],
])("refuses %s and prints no other cell", async (coordinate, message) => {
  const result = await csvu(["get-cells", "--coordinate=c,2", "--coordinate", coordinate], INPUT);
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
