import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { zip } from "../../../helpers/office.js";
import { row, text, workbook } from "../../../helpers/xlsx.js";

const SMALL = workbook(row(1, "a", "b") + row(2, "1", "2"));
const read = (book: Uint8Array, ...args: string[]) => csvu(["convert", ...args], book);

test("recognises a workbook by its content", async () => {
  inFolder({ "a.csv": SMALL, "b.xls": SMALL, "c.gz": gzipSync(SMALL) });
  for (const name of ["a.csv", "b.xls", "c.gz", "-"])
    expect(await read(SMALL, name)).toEqual({ exit: 0, stdout: "a,b\n1,2\n", stderr: "" });
});

test("joins the runs of a string, without its reading guide, also from the temporary folder", async () => {
  const strings = "<sst><si><r><t>a_x000D_</t></r><r><t>_x005F_x0041_</t></r><rPh><t>no</t></rPh></si></sst>";
  const book = workbook(row(1, "s") + row(2, '<c t="s"><v>0</v></c>'), { "xl/strings.xml": strings });
  expect((await read(book, "--memory", "1")).stdout).toBe('s\n"a\r_x0041_"\n');
});

test("finds a table under a title and away from the corner", async () => {
  const rows = [row(1, text("Stock", "B1")), row(3, text("a", "B3"), "b"), row(4, text("1", "B4"), "2")];
  const book = workbook(rows.join("") + row(6, text("4", "C6")));
  const { stdout, stderr } = await read(book);
  expect(stdout).toBe("a,b\n1,2\n,4\n");
  expect(stderr).toMatch(/--skip-lines[^]*stdin:5: .*--keep-empty-rows/);
  expect((await read(book, "--keep-empty-rows")).stdout).toBe('a,b\n1,2\n"",\n,4\n');
  expect((await read(book, "--skip-lines", "3", "--skip-footer", "1")).stdout).toBe("1,2\n");
  expect((await read(book, "--input-skip-until-pattern", "a,b", "--comment-char", "x")).stdout).toBe("a,b\n1,2\n,4\n");
});

test("never drops a late value beside the table", async () => {
  const rows = Array.from({ length: 3000 }, (_, index) => row(index + 1, "x")).join("") + row(3001, "y", "late");
  expect((await read(workbook(rows, {}, '<dimension ref="A1:D3001"/>'))).stdout).toMatch(/^x,\n[^]*\ny,late\n$/);
  expect(await read(workbook(rows))).toMatchObject({ exit: 2, stderr: expect.stringContaining("B3001 lies outside") });
});

test("keeps an error value", async () => {
  expect((await read(workbook(row(1, "a", "b") + row(2, '<c t="e"><v>#N/A</v></c>', "x")))).stdout).toBe(
    "a,b\n#N/A,x\n",
  );
});

const UNCALCULATED = workbook(row(1, "a", "b") + row(2, "1", "2") + row(3, "2", "<c><f>A3*2</f><v/></c>"));

test.each([
  [["convert"]],
  [["convert", "--to", "jsonl"]],
  [["convert", "--to", "xlsx"]],
  [["sum", "-f", "b"]],
  [["search", "b=4", "then", "count"]],
  [["sort-rows", "--by-field", "a", "then", "view"]],
  [["sql", "SELECT sum(b) FROM input"]],
])("%j needs a formula's result, and says that none is stored", async (args) => {
  const stderr = expect.stringContaining("stdin:3: the formula in B3 has no stored result");
  expect(await csvu(args, UNCALCULATED)).toEqual({ exit: 2, stdout: "", stderr });
});

test.each([
  [["count"], "2\n"],
  [["sum", "-f", "a"], "a\n3\n"],
  [["head", "-n", "1"], "a,b\n1,2\n"],
  [["sort-rows", "--by-field", "a", "then", "select-fields", "-f", "a"], "a\n1\n2\n"],
  [["sql", "SELECT sum(a) AS s FROM input"], "s\n3\n"],
])("%j works without that result", async (args, stdout) => {
  expect(await csvu(args, UNCALCULATED)).toEqual({ exit: 0, stdout, stderr: "" });
});

test("--typed names the first formula without a result, whichever field it is in", async () => {
  const formula = "<c><f>1+1</f><v/></c>";
  const rows = Array.from({ length: 1500 }, (_, at) => row(at + 2, "1", "2")).join("");
  const book = workbook(row(1, "a", "b") + rows + row(1502, "1", formula) + row(1503, formula, "2"));
  expect((await read(book, "--typed")).stderr).toContain("the formula in B1502 has no stored result");
});

test("set overwrites a formula that has no stored result", async () => {
  const result = await csvu(["set", "--where", "a=2", "-f", "b=4"], UNCALCULATED);
  expect(result).toMatchObject({ exit: 0, stdout: "a,b\n1,2\n2,4\n" });
});

function statingSize(size: number) {
  const bytes = Buffer.from(SMALL);
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.each([
  ["a cut file", SMALL.subarray(0, 300), /damaged/],
  ["another document", zip({ "[Content_Types].xml": "<Types/>" }), /not an \.xlsx workbook/],
  ["a part that is larger than stated", statingSize(10), /stated size/],
  ["an archive that inflates too far", statingSize(2 ** 30), /more than 128 MiB/],
  ["broken XML", workbook("<row>"), /cannot be read as XML/],
  ["a DOCTYPE", workbook("", { "xl/sheet.xml": "<!DOCTYPE a><worksheet/>" }), /DOCTYPE/],
  ["deep nesting", workbook("<a>".repeat(100)), /64 deep/],
  ["an endless text", workbook(row(1, "x".repeat(9 * 2 ** 20))), /longer than 8 MiB/],
  ["a missing string", workbook(row(1, '<c t="s"><v>0</v></c>')), /A1 holds "0"/],
  ["a cell with two values", workbook(row(1, "a") + row(1, "b")), /A1 has two values/],
  ["a cell past the last column", workbook(row(1, text("a", "XFE1"))), /out of place/],
])("refuses %s", async (_, book, message) => {
  expect(await read(book)).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("refuses a workbook of no bytes", async () => {
  expect(await read(Buffer.of(), "--from", "xlsx")).toMatchObject({
    exit: 2,
    stderr: expect.stringMatching(/no bytes/),
  });
});

test("refuses a damaged .xls, and writing one", async () => {
  inFolder({ "old.xls": Buffer.from("d0cf11e0a1b11ae1", "hex"), "new.xlsx": SMALL });
  expect((await csvu(["convert", "old.xls"])).stderr).toMatch(/workbook is damaged/);
  expect((await csvu(["convert", "new.xlsx", "-o", "out.xls"])).stderr).toMatch(/workbooks as \.xlsx/);
});

test("a changed byte is refused or harmless, never misread", async () => {
  for (let at = 4; at < SMALL.length; at += 3) {
    const bytes = Buffer.from(SMALL);
    bytes[at]! ^= 0x55;
    const { exit, stdout, stderr } = await read(bytes);
    if (exit === 0) expect(stdout).toBe("a,b\n1,2\n");
    else expect(stderr).toMatch(/^csvu convert: stdin: .*(archive|workbook)/);
  }
});
