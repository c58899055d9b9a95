import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const CELLS = ["7", "0", "-2", "1.5", "NA", "x", "", "12345678901234567890"];
const INPUT = `id,v\n${CELLS.map((cell) => `r,${cell}\n`).join("")}`;

test.each([
  ["int", ["1.5", "NA", "x"]],
  ["int*", ["1.5", "NA", "x", ""]],
  ["uint", ["-2", "1.5", "NA", "x"]],
  ["posint", ["0", "-2", "1.5", "NA", "x"]],
  ["float", ["NA", "x"]],
  ["str", []],
  ["str*", [""]],
])("%s refuses %j", async (schema, refused) => {
  const { exit, stderr } = await csvu(["check-cell-values", "-f", "v", "--with-schema", schema], INPUT);
  expect([...stderr.matchAll(/"(.*)" in field/g)].map((match) => match[1])).toEqual(refused);
  expect(exit).toBe(refused.length > 0 ? 1 : 0);
});

test("checks all fields by default, and counts rows, not cells", async () => {
  const args = ["check-cell-values", "--with-code", "$_ === String(rownum)", "--print-validated"];
  expect(await csvu(args, "a,b\n2,2\n3,3\n")).toEqual({ exit: 0, stdout: "2\n2\n3\n3\n", stderr: "" });
});

test("refuses to check no field, or by no rule or two", async () => {
  for (const args of [["-A", "--with-regex", "x"], [], ["--with-regex", "x", "--with-schema", "int"]])
    expect((await csvu(["check-cell-values", ...args], INPUT)).exit).toBe(2);
});
