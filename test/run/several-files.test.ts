import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const run = (line: string) => csvu(line.split(" "));

test("each file keeps its format, dialect, decimal mark and date order", async () => {
  inFolder({
    "a.csv": lines("day,n", "01/02/2024,1.250", "01/13/2024,0.5"),
    "b.csv": lines("Report", "", "n;day", "1.250;01/02/2024", "0,25;14/01/2024"),
    "c.json": '[{"n": 1, "day": "2024-01-20"}]',
    "empty.csv": "",
  });
  expect((await run("sum -f n empty.csv a.csv b.csv c.json")).stdout).toBe(lines("n", "1253"));
  const sorted = await run("sort-rows --by-field day --source-field f a.csv b.csv then select-fields -f f");
  expect(sorted.stdout).toBe(lines("f", "a.csv", "a.csv", "b.csv", "b.csv"));
});

test.each(["sum -f n", "shuf-rows --seed 1 @ then sum -f n", "plot bar -x k -y n", "groupby -g k -a median:n"])(
  "%s names the file and line of a bad cell, also past the eighth file",
  async (line) => {
    const names = Array.from({ length: 11 }, (_, at) => `${at}.csv`);
    inFolder({ ...Object.fromEntries(names.map((name) => [name, lines("k,n", "a,1")])), "9.csv": "n;k\n3;a\nx4;b\n" });
    const { exit, stderr } = await run((line.includes("@") ? line : `${line} @`).replace("@", names.join(" ")));
    expect([exit, stderr]).toEqual([2, expect.stringContaining("9.csv:3: ")]);
  },
);

test.each([
  "sum -f n @",
  "grep -e $n>1 @",
  "grep -e $_.n @",
  "search n>1 @",
  "merge --text [[n]] @",
  "head @ then rename -f k=key then sum -f n",
])("%s refuses a file that lacks the field, and concat takes it", async (line) => {
  inFolder({ "a.csv": lines("k,n", "a,2"), "b.csv": lines("k", "b") });
  const { exit, stderr } = await run(line.replace("@", "a.csv b.csv"));
  expect([exit, stderr]).toEqual([2, expect.stringContaining('no field "n" in b.csv, though a.csv has it')]);
  expect((await run(`concat a.csv b.csv then ${line.replace(" @", "")}`)).exit).toBe(0);
});

test.each(["sum -f n", "groupby -g k -a sum:n", "stats", "window -a cumsum:n"])(
  "%s warns of a last row that adds up its own file",
  async (line) => {
    inFolder({ "a.csv": lines("k,n", "a,1", "b,2", "c,4", "d,5", "shops,12"), "b.csv": lines("k,n", "e,1") });
    for (const files of ["a.csv b.csv", "b.csv a.csv"])
      expect((await run(`${line} ${files}`)).stderr).toMatch(/a\.csv:6: warning: the last row looks like a total/);
  },
);

test("other lacking fields get one note", async () => {
  inFolder({ "a.csv": lines("k,n", "a,2"), "b.csv": lines("k", "b"), "c.csv": lines("k", "c") });
  const { stdout, stderr } = await run("csv a.csv b.csv c.csv");
  expect(stdout).toBe(lines("k,n", "a,2", "b,", "c,"));
  expect(stderr).toMatch(/^[^\n]*b\.csv: note: this file lacks the field "n".* 1 other file\n$/);
});

test("validate checks each file on its own", async () => {
  inFolder({
    "s.json": '{"fields": [{"name": "id"}, {"name": "n", "constraints": {"required": true}}], "primaryKey": "id"}',
    "a.csv": lines("id,n", "1,2"),
    "b.csv": lines("id", "1"),
    "c.csv": lines("n,id", "5,3", "6"),
  });
  expect((await run("validate --schema s.json a.csv b.csv c.csv")).stdout).toBe(
    lines("file,line,field,rule,value", "b.csv,1,n,missing-field,", "c.csv,3,id,missing-cell,"),
  );
});

test("--inplace edits each file on its own", async () => {
  inFolder({ "a.csv": lines("k,n", "a,1", "b,2"), "b.csv": lines("k;m", "c;3", "d;4") });
  await run("head -n 1 --inplace a.csv b.csv");
  expect(readFileSync("a.csv", "utf8") + readFileSync("b.csv", "utf8")).toBe(lines("k,n", "a,1", "k;m", "c;3"));
});

test("a total at the end of one file is not written between the rows", async () => {
  inFolder({ "a.csv": lines("k,n", "a,1", "b,2", "Total,3"), "b.csv": lines("k,n", "c,4") });
  const { stdout, stderr } = await run("convert a.csv b.csv");
  expect([stdout, stderr]).toEqual([lines("k,n", "a,1", "b,2", "c,4"), expect.stringContaining("a.csv:4: note")]);
});
