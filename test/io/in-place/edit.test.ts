import * as fs from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { listing, read } from "../../helpers/files.js";

const EDIT = ["munge-field", "--field", "b", "-e", '$_.replace("old", "new")', "--inplace"];
const TABLE = "a,b\n1,old\n";
const EDITED = "a,b\n1,new\n";

describe("the smallest change", () => {
  test.each([
    ["needless quotes", '"a",b\n"1","old"\n"2",x\n'],
    ["mixed line ends and none at the end", "a;b\r\n1;x\n2;old\r3;old"],
    ["a BOM and a sep line", "\ufeffsep=;\r\na;b\r\n1;old\r\n"],
    ["titles and empty rows", "Report\n\na,b,c\n1,old,2\n\n,,\n  \n3,x,4\n\n"],
    ["spaces after separators", "a, b, c\n1, old, 2\n"],
    ["separators at the ends", "a,b,\n1,old,\n"],
    ["short rows and empty extra cells", "a,b,c\n1,old\n2,old,3,,\n4,5,6\n"],
    ["backslash escapes", 'a,b\n"x\\"y","old \\"z\\""\n'],
    ["line ends in a cell", 'a,b\r\n"x\ny","old\r\nz"\r\n'],
    ["a quote in plain text", 'a,b\n5" disk,old\n'],
    ["many batches", "a,b\n" + '"1",x\r\n\n2,"old"\n'.repeat(30_000)],
  ])("keeps %s", async (_, text) => {
    inFolder({ "t.csv": text });
    expect(await csvu([...EDIT, "t.csv"])).toMatchObject({ exit: 0, stdout: "" });
    expect([listing(), read("t.csv")]).toEqual([["t.csv"], text.replaceAll("old", "new")]);
  });

  test.each([
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("keeps %s", async (_, encode) => {
    inFolder({ "t.csv": encode("a,b\né,old ü\n") });
    await csvu([...EDIT, "t.csv"]);
    expect(fs.readFileSync("t.csv")).toEqual(encode("a,b\né,new ü\n"));
  });

  test("keeps gzip, whatever the name", async () => {
    inFolder({ "t.csv": gzipSync(TABLE) });
    await csvu([...EDIT, "t.csv"]);
    expect(gunzipSync(fs.readFileSync("t.csv")).toString()).toBe(EDITED);
  });

  test.each([
    [["munge-field", "--field", "b", "-e", "$b * 3"], "a;b\nx;1,5\n", "a;b\nx;4,5\n"],
    [["munge-field", "--field", "b", "-e", '"x;y"'], "a;b\n1;2\n", 'a;b\n1;"x;y"\n'],
    [["munge-field", "--field", "b", "-e", '""'], "a,b\n,2\n", 'a,b\n"",\n'],
    [["munge-field", "--field", "a", "-e", '"#1"', "--comment-char", "#"], "a,b\n#c\n1,2\n", 'a,b\n#c\n"#1",2\n'],
    [["grep", "-e", "$a > 1", "--skip-footer", "1"], 'a,b\n1,x\n\n"2",y\nEnd\n', 'a,b\n\n"2",y\nEnd\n'],
    [["sort-rows", "--by-field", "a"], 'a,b\r\n"z",1\r\ny,"2"\r\n', 'a,b\r\ny,"2"\r\n"z",1\r\n'],
    [["csv", "--output-sep-char", ","], 'sep=;\na;b\n1,5;"x"\n;\n', 'sep=,\na,b\n"1,5","x"\n,\n'],
    [["csv", "--output-crlf"], 'a,b\n\n"x\ny",1\n', 'a,b\r\n\r\n"x\ny",1\r\n'],
    [["csv", "--output-always-quote"], "a;b\n1;2\n", '"a";"b"\n"1";"2"\n'],
    [["munge-field", "--field", "a", "-e", '"p;q"'], "a\nx\ny\n", 'a\n"p;q"\n"p;q"\n'],
    [["csv", "--output-bom"], TABLE, `\ufeff${TABLE}`],
    [["csv", "--escape-formulas"], 'a;b\n"1";=2\n', 'a;b\n"1";\'=2\n'],
    [["csv", "--no-output-header"], 'a;b\n"1";2\n', '"1";2\n'],
  ])("%j", async (args, before, after) => {
    inFolder({ "t.csv": before });
    expect(await csvu([...args, "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
    expect(read("t.csv")).toBe(after);
  });
});

describe("the file", () => {
  test("keeps its link, mode and owner, and the backup has the old bytes", async () => {
    inFolder({ "data/t.csv": TABLE });
    fs.symlinkSync("data/t.csv", "link.csv");
    fs.chmodSync("data/t.csv", 0o640);
    if (process.getuid() === 0) fs.chownSync("data/t.csv", 1234, 5678);
    const { mode, uid, gid } = fs.statSync("data/t.csv");
    await csvu([...EDIT, "-b", ".bak", "link.csv"]);
    expect([fs.readlinkSync("link.csv"), read("data/t.csv"), read("link.csv.bak")]).toEqual([
      "data/t.csv",
      EDITED,
      TABLE,
    ]);
    expect(fs.statSync("data/t.csv")).toMatchObject({ mode, uid, gid });
  });

  test("is never its own backup", async () => {
    inFolder({ "t.csv.1": TABLE });
    fs.symlinkSync("t.csv.1", "t.csv");
    expect((await csvu([...EDIT, "-b", ".1", "t.csv"])).exit).toBe(2);
    expect(read("t.csv.1")).toBe(TABLE);
  });

  test.each(['"a",b\r\n1,x', ""])("is untouched if nothing changes in %j", async (text) => {
    inFolder({ "t.csv": text });
    const { ino, mtimeMs } = fs.statSync("t.csv");
    expect((await csvu([...EDIT, "t.csv"])).exit).toBe(0);
    expect(fs.statSync("t.csv")).toMatchObject({ ino, mtimeMs });
  });

  test("is intact if its encoding lacks a new character", async () => {
    const bytes = Buffer.from("a,b\né,x\n", "latin1");
    inFolder({ "t.csv": bytes });
    const result = await csvu(["munge-field", "--field", "b", "-e", '"Ł"', "--inplace", "t.csv"]);
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/t.csv:2: .*--output-encoding/) });
    expect(fs.readFileSync("t.csv")).toEqual(bytes);
  });

  test("several are edited up to the first error", async () => {
    inFolder({ "1.csv": TABLE, "2.csv": "x\nold\n", "3.csv": TABLE });
    const result = await csvu([...EDIT, "1.csv", "2.csv", "3.csv"]);
    expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining("2.csv") });
    expect(listing().map(read)).toEqual([EDITED, "x\nold\n", TABLE]);
  });

  test.each([
    [["cmp", "t.csv", "t.csv"]],
    [["count", "t.csv"]],
    [["split", "t.csv"]],
    [["csv"]],
    [["csv", "clipboard:"]],
    [["csv", "."]],
    [["csv", "t.csv", "-o", "out.csv"]],
  ])("%j refuses --inplace", async (args) => {
    inFolder({ "t.csv": TABLE });
    expect(await csvu([...args, "--inplace"])).toMatchObject({ exit: 2, stderr: expect.stringContaining("--inplace") });
    expect(listing().map(read)).toEqual([TABLE]);
  });
});
