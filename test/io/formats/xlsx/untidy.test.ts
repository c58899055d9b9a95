import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { row, text, workbook } from "../../../helpers/xlsx.js";

const read = (book: Uint8Array, ...args: string[]) => csvu(["convert", ...args], book);
const LINKS = {
  "xl/_rels/workbook.xml.rels":
    '<Relationships><Relationship Id="worksheet" Type="x/worksheet" Target="sheet.xml"/><Relationship Id="s" Type="x/styles" Target="styles.xml"/></Relationships>',
};

test.each([
  ['<c t="inlineStr"><v>1</v><is><t>one</t></is></c>', "one"],
  ["<c><is><r><t>o</t></r><r><t>ne</t></r></is><v>1</v></c>", "one"],
  ['<c t="inlineStr"><is><t>a</t><rPh><r><t>no</t></r></rPh></is></c>', "a"],
  ['<c t="s"><v>0</v></c>', "b"],
  ["<c><v>NaN</v></c>", "NaN"],
  ["<c><v>-Infinity</v></c>", "-Infinity"],
])("%s is read as %s", async (cell, expected) => {
  const strings = "<sst><si><t>b</t><rPh><r><t>no</t></r></rPh></si></sst>";
  const book = workbook(row(1, "v") + row(2, cell), { "xl/strings.xml": strings });
  expect(await read(book)).toEqual({ exit: 0, stdout: lines("v", expected), stderr: "" });
});

test("reads a workbook without its styles, and warns that dates are lost", async () => {
  const result = await read(workbook(row(1, "v") + row(2, '<c s="3"><v>7</v></c>'), LINKS));
  expect(result).toEqual({ exit: 0, stdout: "v\n7\n", stderr: expect.stringContaining("format is missing") });
});

test("a lost sheet matters only when it is read", async () => {
  const sheets = '<sheet name="Module" r:id=""/><sheet name="Here" r:id="worksheet"/><sheet name="Lost" r:id="x"/>';
  const book = workbook(row(1, "v"), { "xl/workbook.xml": `<workbook><sheets>${sheets}</sheets></workbook>` });
  expect(await read(book)).toMatchObject({ exit: 0, stdout: "v\n" });
  expect((await read(book, "--sheet", "Lost")).stderr).toContain('"Lost" is missing');
});

test("sorts rows and cells, and joins the pieces of a row", async () => {
  const rows = row(3, text("4", "B3")) + row(1, text("b", "B1"), text("a", "A1")) + row(2, "1", "2") + row(3, "3");
  expect(await read(workbook(rows))).toEqual({ exit: 0, stdout: "a,b\n1,2\n3,4\n", stderr: "" });
});

test("puts a row from the end of a long sheet in its place", async () => {
  const numbers = Array.from({ length: 5000 }, (_, at) => at + 1);
  const rows = [...numbers.filter((line) => line !== 4000), 4000].map((line) => row(line, `r${line}`));
  const { stdout } = await read(workbook(rows.join("")), "--memory", "1K");
  expect(stdout).toBe(lines(...numbers.map((line) => `r${line}`)));
});

test.each([
  ["33.333", '"£"#,##0.00', "£33.33"],
  ["0.25", "0%", "25%"],
  ["-5", "0.00_);(0.00)", "(5.00)"],
  ["5", "0.00 USD", "5.00 USD"],
  ["5", "0.0 kg", "5.0 kg"],
  ["5", "0.00 [$€-407]", "5.00 €"],
  ["1234567.89012345", "General", "1234567.89012345"],
  ["-1234567.89012345", 'General" m"', "-1234567.89012345 m"],
  ["45322", "d mmmm yyyy", "31 January 2024"],
  ["1.5", "[h]:mm", "36:00"],
  ["1234567890123456", "0", "1234567890123456"],
  ["5", "0;0;0;0;0", "5"],
  ["Lee", '"Dr "@', "Dr Lee"],
])("--as-shown reads %s in the format %s as %s", async (stored, code, expected) => {
  const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${code}'/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`;
  const cell = `<c s="1" t="${Number(stored) ? "n" : "str"}"><v>${stored}</v></c>`;
  const book = workbook(row(1, "v") + row(2, cell), { ...LINKS, "xl/styles.xml": styles });
  expect(await read(book, "--as-shown")).toEqual({ exit: 0, stdout: lines("v", expected), stderr: "" });
});
