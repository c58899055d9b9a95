import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("orders by code point, not by UTF-16 unit", async () => {
  expect(await csvu(["sort-fields"], "😀,ｚ,a\n1,2,3\n")).toEqual({ exit: 0, stdout: "a,ｚ,😀\n3,2,1\n", stderr: "" });
});

test("keeps ties in file order when reversed", async () => {
  expect(await csvu(["sort-fields", "-r", "-i"], "a,A,b\n1,2,3\n")).toEqual({
    exit: 0,
    stdout: "b,a,A\n3,1,2\n",
    stderr: "",
  });
});

test("gives code each name and index", async () => {
  expect(
    await csvu(["sort-fields", "--by-code", "$a[0].length - $b[0].length || $b[1] - $a[1]"], "aa,b,c\n1,2,3\n"),
  ).toEqual({ exit: 0, stdout: "c,b,aa\n3,2,1\n", stderr: "" });
});

test("moves each cell with its quotes in place", async () => {
  inFolder({ "t.csv": 'b;a\r\n"1";2\r\n' });
  expect(await csvu(["sort-fields", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('a;b\r\n2;"1"\r\n');
});
