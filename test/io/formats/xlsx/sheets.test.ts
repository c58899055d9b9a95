import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readZip, zipBytes } from "../../../../src/support/zip/index.js";
import { dateFormatLike, numberFormatLike } from "../../../../src/io/formats/xlsx/like-formats.js";
import { csvu, inFolder, lines } from "../../../helpers/csvu.js";
import { partOf } from "../../../helpers/office.js";

const entries = (path = "book.xlsx") => readZip(readFileSync(path), path, 2 ** 30);
const write = (sheet: string, csv: string, ...args: string[]) =>
  csvu(["convert", "-o", `book.xlsx:${sheet}`, ...args], csv);
const read = async (...args: string[]) => (await csvu(args)).stdout;

async function twoSheets() {
  inFolder();
  await write("Orders", lines("sku,qty", "A,2", "B,7"));
  await write("Price list", lines("sku,price", "A,4.50", "B,2"));
}

/** Changes or adds parts of the workbook, as another program might. */
async function alter(changes: Record<string, (xml: string) => string>) {
  const parts = new Map(entries().map((entry) => [entry.name, entry.read().toString()]));
  for (const [name, change] of Object.entries(changes)) parts.set(name, change(parts.get(name) ?? ""));
  writeFileSync("book.xlsx", await zipBytes([...parts].map(([name, xml]) => ({ name, content: [xml] }))));
}

describe("reading", () => {
  test("two sheets are joined, and each is a table in sql", async () => {
    await twoSheets();
    expect(await read("join", "--on", "sku", "book.xlsx:orders", "book.xlsx:Price list")).toBe(
      lines("sku,qty,price", "A,2,4.50", "B,7,2"),
    );
    const query = 'SELECT sum(qty) AS n FROM Orders JOIN "Price list" USING (sku) JOIN book USING (sku, qty)';
    expect(await read("sql", query, "book.xlsx")).toBe(lines("n", "9"));
  });

  test("in sql, a sheet wins over its own file's name, and another file over the sheet", async () => {
    await twoSheets();
    await write("Book", lines("title", "Emma"));
    writeFileSync("orders.csv", lines("own", "yes"));
    expect(await read("sql", "SELECT * FROM book, orders", "book.xlsx", "orders.csv")).toBe(
      lines("title,own", "Emma,yes"),
    );
  });

  test("the first visible sheet is the default, and info lists all", async () => {
    await twoSheets();
    await alter({ "xl/workbook.xml": (xml) => xml.replace('name="Orders"', '$& state="hidden"') });
    expect(JSON.parse(await read("info", "--json", "book.xlsx"))).toMatchObject({
      fields: ["sku", "price"],
      sheets: ["Orders", "Price list"],
      hidden_sheets: ["Orders"],
    });
  });

  test("a file with the whole name wins", async () => {
    await twoSheets();
    writeFileSync("book.xlsx:Orders", lines("own", "yes"));
    expect(await read("convert", "book.xlsx:Orders")).toBe(lines("own", "yes"));
  });
});

describe("writing a sheet into a workbook", () => {
  test("leaves the other sheets' bytes, and replaces one only with -O", async () => {
    await twoSheets();
    const packed = () =>
      Buffer.concat([
        ...entries()
          .find(({ name }) => name.endsWith("sheet1.xml"))!
          .packed(),
      ]);
    const before = packed();
    expect(await write("price LIST", lines("a", "1"))).toMatchObject({
      exit: 2,
      stderr: expect.stringContaining("-O"),
    });
    await write("Price list", lines("a", "1.10"), "-O");
    expect(await read("convert", "book.xlsx:Price list")).toBe(lines("a", "1.10"));
    expect(packed()).toEqual(before);
    expect(readdirSync(".")).toEqual(["book.xlsx"]);
  });

  test("adds no styles or names when a sheet is replaced by its like", async () => {
    await twoSheets();
    const texts = () => entries().map((entry) => entry.read().toString());
    const before = texts();
    await write("Price list", lines("sku,price", "A,4.50", "B,2"), "-O");
    expect(texts()).toEqual(before);
  });

  test("counts days as a workbook of 1904 does", async () => {
    await twoSheets();
    await alter({ "xl/workbook.xml": (xml) => xml.replace("<bookViews>", '<workbookPr date1904="1"/>$&') });
    const csv = lines("day,time", "2024-02-29,08:30:00", "1902-01-01,00:10:00");
    await write("Days", csv);
    expect(await read("convert", "book.xlsx:Days")).toBe(csv);
  });

  test("refuses to replace a sheet whose table a formula names, and drops a table that none does", async () => {
    await twoSheets();
    const withFormula = (formula: string) => (xml: string) =>
      xml.replace(/(<c r="B3">)(<f>.*?<\/f>)?/, `$1<f>${formula}</f>`);
    await alter({
      "xl/worksheets/_rels/sheet1.xml.rels": () =>
        '<Relationships><Relationship Id="t" Type="x/table" Target="../tables/table1.xml"/></Relationships>',
      "xl/tables/table1.xml": () => '<table displayName="Sold"/>',
      "xl/worksheets/sheet2.xml": withFormula("SUM(Sold[qty])"),
    });
    const before = readFileSync("book.xlsx");
    expect((await write("Orders", lines("a", "1"), "-O")).stderr).toContain('refers to its table "Sold"');
    expect(readFileSync("book.xlsx")).toEqual(before);
    await alter({ "xl/worksheets/sheet2.xml": withFormula("SUM(Orders!B:B)") });
    expect((await write("Orders", lines("a", "1"), "-O")).stderr).toContain("stale");
    expect(entries().filter(({ name }) => /table|sheet1.xml.rels/.test(name))).toEqual([]);
    expect(partOf("book.xlsx", "xl/workbook.xml")).toContain('fullCalcOnLoad="1"');
  });

  test("refuses to replace a sheet with formulas by its own table", async () => {
    await twoSheets();
    await alter({ "xl/worksheets/sheet1.xml": (xml) => xml.replace('<c r="B3">', "$&<f>3+4</f>") });
    expect((await csvu(["head", "book.xlsx", "-O", "-o", "book.xlsx:Orders"])).stderr).toContain("lose formulas");
    expect((await csvu(["head", "book.xlsx:2", "-O", "-o", "book.xlsx:Orders"])).exit).toBe(0);
  });

  test("leaves a file that is no workbook as it is", async () => {
    inFolder({ "book.xlsx": "a\n1\n" });
    expect((await write("New", lines("b", "2"), "-O")).exit).toBe(2);
    expect([readdirSync("."), readFileSync("book.xlsx", "utf8")]).toEqual([["book.xlsx"], "a\n1\n"]);
  });
});

describe("the format that looks like a text", () => {
  test.each([
    ["£1,200.50", "1200.50", 2, '"£"#,##0.00'],
    ["1.200,5 €", "1200.5", 1, '#,##0.0" €"'],
    ["12.5%", "0.125", 1, "0.0%"],
    ["-$3", "-3", 0, '"$"0'],
    ["(1,200)", "-1200", 0, "#,##0;(#,##0)"],
    ["+5", "5", 0, "+0;-0"],
    ["1,5", "1.5", 1, undefined],
    ["1e3", "1000", 0, undefined],
  ])("%s", (text, value, decimals, code) => expect(numberFormatLike(text, value, decimals)).toBe(code));

  test.each([
    ["31.01.2024", "2024-01-31", "dd.mm.yyyy"],
    ["5/5/24", "2024-05-05", "m/d/yy"],
    ["Wed, 31 Jan 2024", "2024-01-31", "ddd, dd mmm yyyy"],
    ["March 3, 2024 1:05 PM", "2024-03-03T13:05:00", "mmmm d, yyyy h:mm AM/PM"],
    ["Jan 2024", "2024-01", "mmm yyyy"],
    ["8:30", "08:30:00", "h:mm"],
    ["1st March 2024", "2024-03-01", undefined],
  ])("%s", (text, iso, code) => expect(dateFormatLike(text, iso, true)?.replaceAll("\\", "")).toBe(code));
});
