import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

const ROWS = "code,n:int,x:float,ok:bool\n12,007,+2,TRUE\n13,,1.250,false\n";

test("typed output follows the header, also after other steps", async () => {
  const expected = printed('{"code":"12","n":7,"x":2,"ok":true}\n{"code":"13","n":null,"x":1.250,"ok":false}\n');
  expect(await convertFrom("csv", ROWS, "--typed-header", "--to", "jsonl")).toEqual(expected);
  expect(await csvu(["csv", "--typed-header", "then", "csv", "--to", "jsonl"], ROWS)).toEqual(expected);
  expect(await convertFrom("csv", ROWS, "--typed-header")).toEqual(printed(ROWS.replace(/:\w+/g, "")));
});

test("stats and code follow the header", async () => {
  expect(await csvu(["stats", "--typed-header", "-a", "sum"], ROWS)).toEqual(
    printed("field,type,sum\ncode,string,\nn,integer,7\nx,number,3.25\nok,boolean,\n"),
  );
  const code = 'typeof $code === "string" && $n === 7';
  expect((await csvu(["grep", "--typed-header", "-e", code], ROWS)).stdout).toBe("code,n,x,ok\n12,007,+2,TRUE\n");
});

test.each([
  ["int", "1.5"],
  ["int", "NA"],
  ["float", "1.2.3"],
  ["bool", "yes"],
  ["date", "2023-02-29"],
  ["date", "2024-01-31T09:30"],
  ["datetime", "noon"],
])("%s refuses %s", async (type, cell) => {
  expect(await convertFrom("csv", `a,v:${type}\nx,\nx,${cell}\n`, "--typed-header")).toEqual(
    refused(`stdin:3: "${cell}" in field "v" does not fit its type ${type}`),
  );
});

test("an unknown suffix stays in the name, with a warning", async () => {
  const stderr = expect.stringContaining("the types are");
  expect(await convertFrom("csv", "dc:title\nx\n", "--typed-header")).toEqual({
    exit: 0,
    stdout: "dc:title\nx\n",
    stderr,
  });
});

test("in place the suffixes stay with their fields, and a value of the wrong type is refused", async () => {
  inFolder({ "t.csv": "a,n:int,s:string\nx,1,y\n" });
  const edit = (...args: string[]) => csvu([...args, "--typed-header", "--inplace", "t.csv"]);
  expect((await edit("select-fields", "-f", "n", "-f", "s")).exit).toBe(0);
  expect(await edit("munge-field", "-f", "n", "-e", '"many"')).toEqual(refused("does not fit its type int"));
  expect(readFileSync("t.csv", "utf8")).toBe("n:int,s:string\n1,y\n");
});

test.each(["set --all -f n=big", "append -f n=big", "upsert --on code -f code=12 -f n=big", "append --rows bad.csv"])(
  "%s refuses a value of the wrong type on stdout too",
  async (command) => {
    inFolder({ "bad.csv": "n\nbig\n" });
    const { exit, stderr } = await csvu([...command.split(" "), "--typed-header"], ROWS);
    expect([exit, stderr]).toEqual([2, expect.stringContaining('"big" in field "n" does not fit its type int')]);
  },
);

test("a --rows file may have the suffixes too", async () => {
  inFolder({ "new.csv": "n:int\n2\n" });
  const edit = async (...args) =>
    (await csvu([...args, "--rows", "new.csv", "--typed-header"], "n:int\n1\n2\n")).stdout;
  expect(await edit("append")).toBe("n\n1\n2\n2\n");
  expect(await edit("delete", "--on", "n")).toBe("n\n1\n");
});
