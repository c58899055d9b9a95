import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, start, BIN } from "../helpers/csvu.js";
import { read } from "../helpers/files.js";
import { row, workbook } from "../helpers/xlsx.js";

const TABLE = "n\n1\n";
const ADD = ["munge-field", "-f", "n", "-e", "$n + 1", "--inplace"];
const refused = (pattern: RegExp) => ({ exit: 2, stderr: expect.stringMatching(pattern) });

describe("an edit", () => {
  test.each(["d.csv", "./d.csv", "soft.csv", "hard.csv"])("refuses a file that is named again as %s", async (name) => {
    inFolder({ "first.csv": TABLE, "d.csv": TABLE });
    symlinkSync("d.csv", "soft.csv");
    linkSync("d.csv", "hard.csv");
    expect(await csvu([...ADD, "first.csv", "d.csv", name])).toMatchObject(refused(/d\.csv.*name it once/));
    expect([read("first.csv"), read("d.csv")]).toEqual([TABLE, TABLE]);
  });

  test.each([
    [[...ADD, "d.csv", "d.csv.bak"]],
    [[...ADD, "d.csv", "soft.csv"]],
    [["upsert", "--inplace", "--on", "n", "--rows", "d.csv.bak", "d.csv"]],
    [["sql", "--inplace", "UPDATE d SET n = 5", "d.csv", "old=d.csv.bak"]],
  ])("refuses a backup that is an input of %j", async (args) => {
    inFolder({ "d.csv": TABLE, "d.csv.bak": "n\n7\n" });
    symlinkSync("d.csv.bak", "soft.csv");
    expect(await csvu([...args, "-b", ".bak"])).toMatchObject(refused(/backup would replace d\.csv\.bak/));
    expect([read("d.csv"), read("d.csv.bak")]).toEqual([TABLE, "n\n7\n"]);
  });

  test("refuses a backup in the place of its new journal", async () => {
    inFolder({ "d.csv": TABLE });
    const args = ["set", "--all", "-f", "n=2", "--inplace", "d.csv", "--journal", "d.csv.log", "-b", ".log"];
    expect(await csvu(args)).toMatchObject(refused(/backup would replace/));
  });

  test("replaces a backup that is still a hard link of the table", async () => {
    inFolder({ "d.csv": TABLE });
    linkSync("d.csv", "d.csv.bak");
    expect((await csvu([...ADD, "d.csv", "-b", ".bak"])).exit).toBe(0);
    expect([read("d.csv"), read("d.csv.bak")]).toEqual(["n\n2\n", TABLE]);
  });
});

test("-O is not proposed for the file that stdin reads", async () => {
  inFolder({ "d.csv": TABLE });
  const { done } = start("sh", ["-c", '"$@" sum -o d.csv < d.csv', "sh", process.execPath, BIN]);
  expect(await done).toMatchObject(refused(/is an input; give the output another name\n$/));
});

describe("split -O", () => {
  test("does not replace its input with a part", async () => {
    inFolder({ xaa: "n\n1\n2\n" });
    expect(await csvu(["split", "-O", "-l", "1", "xaa"])).toMatchObject(refused(/xaa.* this file is an input/));
    expect(read("xaa")).toBe("n\n1\n2\n");
  });

  test("names the later parts of an earlier run, also past a gap", async () => {
    inFolder({ xaa: "", xab: "", xad: "" });
    expect((await csvu(["split", "-O"], TABLE)).stderr).toMatch(/warning: 2 later parts .*: xab, xad\n$/);
    expect((await csvu(["split", "-O", "-l", "1"], "n\n1\n2\n3\n4\n")).stderr).toBe("");
  });
});

describe("a workbook that is an input", () => {
  const ROWS = row(1, "a", "b") + row(2, "x", "y");
  const REPLACE = ["set", "--all", "-f", "a=z", "book.xlsx", "-O", "-o"];

  test.each([
    ["other sheets", workbook(ROWS, { "xl/worksheets/sheet2.xml": "<worksheet/>" })],
    ["formulas", workbook(ROWS + row(3, "x", "<c><f>1+1</f><v>2</v></c>"))],
    ["formats", workbook(ROWS + row(3, "x", '<c s="1"><v>2</v></c>'))],
    ["cells outside the table", workbook(row(1, "Title") + row(3, "a", "b") + row(4, "x", "y"))],
    ["the part xl/comments1.xml", workbook(ROWS, { "xl/comments1.xml": "<comments/>" })],
  ])("is not replaced if it holds %s", async (extra, book) => {
    inFolder({ "book.xlsx": await book });
    symlinkSync("book.xlsx", "soft.xlsx");
    for (const path of ["book.xlsx", "soft.xlsx"])
      expect(await csvu([...REPLACE, path])).toMatchObject(refused(new RegExp(`would lose ${extra};`)));
    expect(readFileSync("book.xlsx")).toEqual(Buffer.from(await book));
  });

  test("is replaced if it holds only the table, in csvu's formats or none", async () => {
    inFolder({ "book.xlsx": await workbook(ROWS) });
    for (let round = 0; round < 2; round++) expect(await csvu([...REPLACE, "book.xlsx"])).toMatchObject({ exit: 0 });
    expect((await csvu(["csv", "book.xlsx"])).stdout).toBe("a,b\nz,y\n");
  });
});
