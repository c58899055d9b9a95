import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvu, csvuBytes, inFolder, lines } from "../../../helpers/csvu.js";
import { partOf } from "../../../helpers/office.js";

async function thereAndBack(csv: string, ...args: string[]) {
  const { stdout: book } = await csvuBytes(["convert", "--to", "xlsx", ...args], csv);
  return (await csvu(["convert"], book)).stdout;
}

test("any text comes back as it was", async () => {
  const piece = fc.constantFrom("_x0041", "_", "_x005F_", "\x01", "\r", "\n", " ", "<&", "=", "😀", "\uffff", "1");
  const cell = fc.array(piece, { maxLength: 5 }).map((pieces) => `"${pieces.join("")}"`);
  const unchanged = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 4 }), async (rows) => {
    const csv = lines("first name,second name", ...rows.map(String));
    expect(await thereAndBack(csv, "--strict")).toBe((await csvu(["convert", "--strict"], csv)).stdout);
  });
  await fc.assert(unchanged, { seed: 1, numRuns: 40 });
});

test.each([
  "1.10 -0 0.00 -0.50 1e5 0.0000001 123456789012345 1234567890123456 0.12345678901234567 100.000000000000000",
  "0001-01-01 1899-12-31 1900-02-28 1900-03-01 2024-02-29 9999-12-31",
])("--no-typed keeps the spelling of %s", async (cells) => {
  const csv = lines("a", ...cells.split(" "));
  expect(await thereAndBack(csv, "--no-typed")).toBe(csv);
});

test("the last cell of a column still decides its type, also from the temporary folder", async () => {
  inFolder();
  await csvu(["convert", "-o", "a.xlsx", "--memory", "1"], `a,b\n${"1,2\n".repeat(3000)}x,3\n`);
  expect(partOf("a.xlsx", "xl/worksheets/sheet1.xml")).toContain(
    '<c r="A2" t="inlineStr"><is><t>1</t></is></c><c r="B2"><v>2</v></c>',
  );
});

test("--sheet names the output unless a workbook is read", async () => {
  inFolder();
  const nameIn = (path: string) => /sheet name="(.*?)"/.exec(partOf(path, "xl/workbook.xml"))![1];
  const { stdout: book } = await csvuBytes(["convert", "--to", "xlsx", "--sheet", "R&D"], "a\n1\n");
  await csvu(["convert", "--sheet", "R&D", "-o", "a.xlsx"], book);
  await csvu(["convert", "--sheet", "1", "--output-sheet", "New", "-o", "b.xlsx"], book);
  expect([nameIn("a.xlsx"), nameIn("b.xlsx")]).toEqual(["Sheet1", "New"]);
  expect((await csvu(["convert", "--sheet", "2"], book)).stderr).toContain('no sheet "2"; it has "R&D"');
});

test.each([
  ["1,048,576 rows", `a\n${"1\n".repeat(1_048_576)}`, []],
  ["16,384 columns", lines(Array.from({ length: 16_385 }, (_, index) => `f${index}`).join()), []],
  ["32,767 characters", lines("a", "x".repeat(32_768)), []],
  ["1 to 31 characters", "a\n1\n", ["--sheet", "a/b"]],
])("keeps to the limit of %s", async (limit, csv, args) => {
  inFolder();
  const result = await csvu(["convert", "-o", "a.xlsx", ...args], csv);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining(`limit of ${limit}`) });
  expect(existsSync("a.xlsx")).toBe(false);
});

test("--sheet warns if it names a sheet on neither side", async () => {
  inFolder();
  const stderr = async (...args) => (await csvu(["convert", "--sheet", "Stock", ...args], "a\n1\n")).stderr;
  expect(await stderr()).toContain("warning: --sheet had no effect");
  expect(await stderr("-o", "out.xlsx")).toBe("");
  expect(await stderr("out.xlsx")).toBe("");
});

test("a repetitive table never compresses so well that it would be refused as a zip bomb", async () => {
  const csv = `text\n${`${"x".repeat(32_000)}\n`.repeat(200)}`;
  const { stdout: book } = await csvuBytes(["convert", "--to", "xlsx"], csv);
  expect(csv.length / book.length).toBeLessThan(200);
  expect((await csvu(["convert"], book)).stdout).toBe(csv);
});

test.each(["xlsx", "parquet", "json", "yaml"])(
  "%s gets a cell that misses its declared type as text",
  async (format) => {
    const code = ["munge-rows", "--typed-header", "-e", '$_.ok = "yes"; $_.n = "1-2"; $_.x = "."', "--to", format];
    const { stdout } = await csvuBytes(code, "ok:bool,n:int,x:float\ntrue,1,1.5\n");
    expect((await csvu(["convert", "--from", format], stdout)).stdout).toBe("ok,n,x\nyes,1-2,.\n");
  },
);

test("refuses the sheet name that Excel keeps for itself", async () => {
  const result = await csvu(["convert", "--to", "xlsx", "--sheet", "history"], "a\n1\n");
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining("for itself") });
});
