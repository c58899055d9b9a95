import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { zipBytes } from "../../../src/support/zip/index.js";
import { csvu, inFolder } from "../../helpers/csvu.js";

const zip = (files: Record<string, string | Buffer>) =>
  zipBytes(Object.entries(files).map(([name, content]) => ({ name, content: Buffer.from(content), stored: false })));
const TABLE = { exit: 0, stdout: "a,b\n1,2\n", stderr: "" };

test("the only table is read in its own format, from a file or a pipe", async () => {
  const clutter = { "__MACOSX/d/._t.json": "x", ".DS_Store": "x", "README.txt": "x", "logo.png": "x" };
  const archive = await zip({ ...clutter, "d/t.json": '[{"a":1,"b":2}]' });
  inFolder({ "one.zip": archive });
  expect(await csvu(["csv", "one.zip"])).toEqual(TABLE);
  expect(await csvu(["csv"], archive)).toEqual(TABLE);
});

test("a workbook in an archive is read", async () => {
  inFolder();
  await csvu(["csv", "-o", "t.xlsx"], TABLE.stdout);
  expect(await csvu(["csv"], await zip({ "t.xlsx": readFileSync("t.xlsx") }))).toEqual(TABLE);
});

test("of several tables, one is picked by name", async () => {
  inFolder({ "two.zip": await zip({ "d/jan.csv": "x\n1\n", "d/feb.tsv": "a\tb\n1\t2\n" }) });
  for (const name of ["two.zip:d/feb.tsv", "two.zip:feb.tsv"]) expect(await csvu(["csv", name])).toEqual(TABLE);
  const stderr = expect.stringMatching(/jan\.csv.*feb\.tsv.*two\.zip:d\/jan\.csv/s);
  for (const name of ["two.zip", "two.zip:mar.csv"])
    expect(await csvu(["csv", name])).toEqual({ exit: 2, stdout: "", stderr });
});

test("an archive is not edited in place", async () => {
  const archive = await zip({ "t.csv": TABLE.stdout });
  inFolder({ "one.zip": archive });
  for (const name of ["one.zip", "one.zip:t.csv"])
    expect((await csvu(["set", "--all", "-f", "a=3", "--inplace", name])).exit).toBe(2);
  expect(readFileSync("one.zip")).toEqual(archive);
});

test("the limit on inflation holds", async () => {
  const archive = await zip({ "t.csv": TABLE.stdout });
  archive.writeUInt32LE(2 ** 30, archive.indexOf("PK\x01\x02") + 24);
  expect((await csvu(["count"], archive)).stderr).toContain("unpacks to more than 128 MiB");
});

test("text named .xls is edited in place", async () => {
  inFolder({ "a.xls": "a;b\n1;2\n" });
  await csvu(["set", "--all", "-f", "a=3", "--inplace", "a.xls"]);
  expect(readFileSync("a.xls", "utf8")).toBe("a;b\n3;2\n");
});

test.each(["xls", "xlsx", "csv.gz", "csv.zst", "zip"])("text named .%s is text", async (ending) => {
  inFolder({ [`a.${ending}`]: "a;b\n1;2\n", [`b.${ending}`]: Buffer.from("\ufeffa\tb\r\n1\t2\r\n", "utf16le") });
  for (const name of ["a", "b"]) expect(await csvu(["csv", `${name}.${ending}`])).toEqual(TABLE);
});
