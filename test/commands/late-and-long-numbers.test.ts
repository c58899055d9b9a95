import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

test("a JSON field that first appears after the sample keeps its type", async () => {
  const last = '{"a":1,"b":2.5,"c":true,"d":"7"}\n';
  inFolder({ "a.jsonl": '{"a":1}\n'.repeat(3000) + last });
  const { stdout } = await csvu(["convert", "a.jsonl", "--to", "jsonl"]);
  expect(stdout.slice(-last.length)).toBe(last);
});

test.each([
  [["99.5", "100.5", "123456789012345678901"], "123456789012345678901.0"],
  [["99,5", "1.100,5", "123456789012345678901"], "123456789012345678901.0"],
  [["99.5", "007", "123456789012345678901"], "99.5"],
])("sql takes a long integer beside decimals for a number, unless there are codes: %j", async (cells, largest) => {
  inFolder({ "t.csv": lines("id;w", ...cells.map((cell) => `a;${cell}`)) });
  const { stdout } = await csvu(["sql", "select max(w) as m from t", "t.csv"]);
  expect(stdout).toBe(lines("m", largest));
});

test("sql keeps every digit of an integer that is too long for a decimal beside it", async () => {
  const table = lines("w", "99.5", "1234567890".repeat(5));
  inFolder({ "t.csv": table });
  expect((await csvu(["sql", "from t", "t.csv"])).stdout).toBe(table);
});
