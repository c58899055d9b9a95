import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const INPUT = lines("n", ..."123456");

test.each([
  ["left_to_right_then_top_to_bottom", "1,2,3", "4,5,6"],
  ["right_to_left_then_top_to_bottom", "3,2,1", "6,5,4"],
  ["left_to_right_then_bottom_to_top", "4,5,6", "1,2,3"],
  ["right_to_left_then_bottom_to_top", "6,5,4", "3,2,1"],
  ["top_to_bottom_then_left_to_right", "1,3,5", "2,4,6"],
  ["top_to_bottom_then_right_to_left", "5,3,1", "6,4,2"],
  ["bottom_to_top_then_left_to_right", "2,4,6", "1,3,5"],
  ["bottom_to_top_then_right_to_left", "6,4,2", "5,3,1"],
])("fills %s", async (layout, ...rows) => {
  const result = await csvu(["fill-cells", "--num-rows=2", "--num-fields=3", "--layout", layout], INPUT);
  expect(result).toEqual({ exit: 0, stdout: lines("field1,field2,field3", ...rows), stderr: "" });
});

test("refuses to drop the cells that do not fit", async () => {
  inFolder({ "in.csv": INPUT });
  expect(await csvu(["fill-cells", "--num-rows=1", "--num-fields=2", "in.csv"])).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringContaining("in.csv:4: the grid has only 2 places"),
  });
});
