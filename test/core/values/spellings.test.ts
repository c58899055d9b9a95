import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const column = (...cells: string[]) => lines("x", ...cells.map((cell) => `"${cell.replaceAll('"', '""')}"`));
const reformat = (args: string[], ...cells: string[]) => csvu(["reformat", "-f", "x", ...args], column(...cells));
const written = async (args: string[], ...cells: string[]) =>
  (await reformat(args, ...cells)).stdout.trimEnd().split("\n").slice(1);
const typeOf = async (...cells: string[]) =>
  (await csvu(["stats", "-a", "count"], column(...cells))).stdout.split("\n")[1]!.split(",")[1];

test.each([
  [["12.", "1,250."], "12 1250"],
  [["CNY8", "CNY21.50", "-CNY3.5"], "8 21.50 -3.5"],
  [["'-70", '="12"', "１２．５"], "-70 12 12.5"],
  [["5.00 DR", "20 CR", "1,000.00Dr"], "-5.00 20 -1000.00"],
  [["(12%)", "-5 %", "%12", "-%5", "１２％"], "-0.12 -0.05 0.12 -0.05 0.12"],
])("%j are the numbers %s", async (cells, numbers) => {
  expect((await written(["--number", "plain"], ...cells)).join(" ")).toBe(numbers);
});

test.each([
  [["21Jun2001", "2019.04.19.", "2024年1月31日", "2024년 4월 5일"], "2001-06-21 2019-04-19 2024-01-31 2024-04-05"],
  [["05/22/2023 as of 05/19/2023", "06/01/2023"], "2023-05-22 2023-06-01"],
  [["3. März 2024", "03-Okt-24", "Montag, 4. März 2024 um 14:30"], "2024-03-03 2024-10-03 2024-03-04T14:30:00"],
  [["15 de abril de 2024", "15 de ene. de 2024", "3 dic 2023"], "2024-04-15 2024-01-15 2023-12-03"],
  [["1er février 2024", "3 aout 2023"], "2024-02-01 2023-08-03"],
  [["15 апреля 2024 г.", "3 мая 2024"], "2024-04-15 2024-05-03"],
  [["5 listopada 2024", "6 grudnia 2024"], "2024-11-05 2024-12-06"],
  [["5 listopada 2024", "6 prosinca 2024"], "2024-10-05 2024-12-06"],
  [["15 tháng 4, 2024"], "2024-04-15"],
  [["Mai 2024", "Okt. 2023"], "2024-05 2023-10"],
])("%j are the dates %s", async (cells, dates) => {
  expect((await written(["--date", "iso"], ...cells)).join(" ")).toBe(dates);
});

test.each([
  ["EUR100", "EUR200"],
  ['="007"', '="12"'],
  ["1.", "2."],
  ["100CR", "2 Cr"],
  ["1.2.10", "1.10.11"],
  ["Pro 2020", "Pro 2021"],
  ["3. März 2024", "4 janvier 2024"],
])("%s beside %s is text", async (...cells) => {
  expect(await typeOf(...cells)).toBe("string");
});

test("a month's name that two languages read differently is an error", async () => {
  expect((await reformat(["--date", "iso"], "5 listopada 2024")).stderr).toMatch(/November.*October/);
});

test("percentages beside bare numbers get a warning, but not beside zero", async () => {
  const sum = async (...cells: string[]) => (await csvu(["sum", "-f", "x"], column(...cells))).stderr;
  expect(await sum("5%", "12")).toContain("mixes percentages");
  expect(await sum(...Array<string>(1200).fill("5%"), "12")).toContain("mixes percentages");
  expect(await sum("5%", "0")).toBe("");
});

test("a year from 40 to 68 gets a warning where its century is written, until --first-year is given", async () => {
  expect((await reformat(["--date", "iso"], "15.03.65")).stderr).toMatch(/2065.*--first-year/);
  expect((await reformat(["--date", "iso"], "15.03.39", "15.03.69")).stderr).toBe("");
  expect((await reformat(["--date", "%y-%m"], "15.03.65")).stderr).toBe("");
  const given = await reformat(["--date", "%Y", "--first-year", "1930"], "15.03.65", "15.03.29", "15.03.30");
  expect(given).toMatchObject({ stdout: lines("x", "1965", "2029", "1930"), stderr: "" });
});

test.each([
  [["--number", "0.0%"], "0.1215", "12.2%"],
  [["--number", "£#,##0.00"], "-1234.5", '"-£1,234.50"'],
  [["--number", "0 €"], "4.5", "5 €"],
  [["--date", "%F %T %u %e"], "3 Mar 2024 2:30 PM", "2024-03-03 14:30:00 7  3"],
  [["--date", "%-d %^b"], "2024-03-03", "3 MAR"],
  [["--date", "%T"], "2:30 PM", "14:30:00"],
])("reformat %j writes %s as %s", async (args, cell, result) => {
  expect(await written(args, cell)).toEqual([result]);
});

test("a pattern with another currency than the cell's gets a warning", async () => {
  expect((await reformat(["--number", "£0"], "$5")).stderr).toContain("not converted");
  expect((await reformat(["--number", "£0"], "GBP 5")).stderr).toBe("");
});

test("the next step reads a reformatted field as it was written", async () => {
  const thousands = await reformat(["--number", "#.##0", "then", "sum", "-f", "x"], "1250", "2000");
  expect(thousands.stdout).toBe(lines("x", "3250"));
  const again = ["then", "reformat", "-f", "x", "--date", "iso"];
  expect(await written(["--date", "%m/%d/%Y", ...again], "2024-01-02")).toEqual(["2024-01-02"]);
});

test("keys match in either Unicode form, and inside a spreadsheet's guard", async () => {
  const input = lines("k,j", "cafe\u0301,1", "café,1", "007,1", '"=""007""",1', "7,1");
  for (const fields of [["-f", "k"], []]) {
    expect((await csvu(["uniq", ...fields], input)).stdout).toBe(lines("k,j", "cafe\u0301,1", "007,1", "7,1"));
  }
  expect((await csvu(["groupby", "-a", "distinct:k"], input)).stdout).toBe(lines("k_distinct", "3"));
});
