import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test.each([
  ["array/int/contiguous", "-1 0 1", []],
  ["array/int/contiguous", "1 3 4 4.5", ["3", "5"]],
  ["array/int/contiguous", "9007199254740992 9007199254740993", []],
  ["array/num/monotonically_increasing", "1.5 9 10", []],
  ["array/num/monotonically_increasing", "1 1.0 NA 2", ["3", "4"]],
])("%s on %s fails at lines %j", async (schema, cells, failing) => {
  const input = `n,id\n${cells.replaceAll(" ", ",r\n")},r\n`;
  const { exit, stderr } = await csvu(["check-field-values", "-f", "n", "--with-schema", schema], input);
  expect(stderr.match(/(?<=stdin:)\d+/g) ?? []).toEqual(failing);
  expect(exit).toBe(failing.length > 0 ? 1 : 0);
});

test("code gets all the cells as text", async () => {
  const args = ["check-field-values", "-f", "n", "--with-code", '$_.join() === "007,"'];
  expect((await csvu(args, "n,id\n007,a\n,b\n")).exit).toBe(0);
  expect((await csvu(args, "n,id\n7,a\n,b\n")).exit).toBe(1);
});
