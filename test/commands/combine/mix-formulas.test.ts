import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("finds fields by name in any order, and sums exactly", async () => {
  inFolder({ "a.csv": "item,w,note\nx,0.1,\nx,0.2,second\nz,,\n", "b.csv": "w,lot,item\n12.5 %,7,y\n0.3,8,x\n" });
  const { stdout } = await csvu(["mix-formulas", "a.csv", "b.csv"]);
  expect(stdout).toBe("item,w,note,lot\nx,0.3,second,8\ny,0.0625,,7\nz,0,,\n");
});

test.each([
  ["--output-percent-nosign", "100.5"],
  ["--output-format=%.2f", "1.01"],
  ["--output-format=%06.1f%%", "0001.0%"],
  ["--output-format=%d g", "1 g"],
])("writes weights with %s", async (option, weight) => {
  expect((await csvu(["mix-formulas", option], "item,w\nx,1.005\n")).stdout).toBe(`item,w\nx,${weight}\n`);
});

test.each([
  [[], "item,w\nx,some%\n", 'stdin:2: "some%" in field "w" is not a number'],
  [[], 'item,w\nx,0.3\ny,"12,5%"\n', "does not fit a column with a decimal point"],
  [[], "item\nx\n", "needs an ingredient and a weight"],
  [["--output-format=%q"], "item,w\n", "--output-format cannot be"],
])("refuses %j on %j", async (args, input, message) => {
  const result = await csvu(["mix-formulas", ...args], input);
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});
