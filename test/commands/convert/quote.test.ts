import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("changes only the quotes in place", async () => {
  inFolder({ "t.csv": "a;b\r\n1,5;" });
  expect(await csvu(["quote", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('"a";"b"\r\n"1,5";""');
});
