import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("keeps the quotes that the file's own dialect needs", async () => {
  inFolder({ "t.csv": '"a";"b"\r\n"1,5";"x;y"\r\n"";""\r\n' });
  expect(await csvu(["unquote", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('a;b\r\n1,5;"x;y"\r\n"";\r\n');
});
