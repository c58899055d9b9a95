import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../../helpers/csvu.js";
import { partOf } from "../../../helpers/office.js";
import { calc, hasCalc, hasOpenpyxl, python } from "../../../helpers/spreadsheets.js";

const STOCK = lines("zip,price,day,ok,text", "01067,1.10,2024-02-29,true,=1+1", "80331,25,,false, Zoë <&> ");

describe.skipIf(!hasOpenpyxl)("with openpyxl", () => {
  test.each([1900, 1904])("reads its workbook with dates from %i", async (year) => {
    inFolder();
    python(`
book = openpyxl.Workbook()
book.epoch = openpyxl.utils.datetime.CALENDAR_${year === 1904 ? "MAC" : "WINDOWS"}_${year}
book.active.append(["name", "day", "at", "time", "ok", "n"])
book.active.append(["Zoë", d.date(2024, 1, 31), d.datetime(1999, 12, 31, 23, 59, 59), d.time(8, 30), True, 0.1 + 0.2])
book.active.append([None, None, None, None, False])
book.create_sheet("Rates").append(["rate"])
book.save("a.xlsx")`);
    expect(await csvu(["convert", "a.xlsx"])).toMatchObject({
      stdout: lines("name,day,at,time,ok,n", "Zoë,2024-01-31,1999-12-31T23:59:59,08:30:00,true,0.3", ",,,,false,"),
      stderr: expect.stringContaining('"Rates"'),
    });
    expect((await csvu(["convert", "a.xlsx", "--sheet", "Rates"])).stdout).toBe("rate\n");
  });

  test("it opens what csvu writes", async () => {
    inFolder();
    await csvu(["convert", "-o", "a.xlsx"], STOCK);
    const seen = python(`
sheet = openpyxl.load_workbook("a.xlsx")["Sheet1"]
print(sheet.freeze_panes, sheet["A1"].font.b, sheet["B2"].number_format, sheet["C3"].value)
for cell in sheet[2]: print(cell.data_type, cell.value)`);
    expect(seen).toBe(lines("A2 True 0.00 None", "s 01067", "n 1.1", "d 2024-02-29 00:00:00", "b True", "s =1+1"));
  });
});

function flatSpreadsheet(epoch: string) {
  const spaces = ["office", "table", "text", "style", "datastyle"];
  const cell = (attributes: string) => `<table:table-cell ${attributes}/>`;
  const text = (content: string) => `<table:table-cell><text:p>${content}</text:p></table:table-cell>`;
  const sheet = (name: string, ...rows: string[]) =>
    `<table:table table:name="${name}">${rows.map((row) => `<table:table-row>${row}</table:table-row>`).join("")}</table:table>`;
  const day = cell('table:style-name="day" office:value-type="date" office:date-value="2024-01-31"');
  return `<?xml version="1.0"?>
<office:document ${spaces.map((name) => `xmlns:${name}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`).join(" ")}
  office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:automatic-styles>
  <datastyle:date-style style:name="year"><datastyle:year/></datastyle:date-style>
  <style:style style:name="day" style:family="table-cell" style:data-style-name="year"/>
</office:automatic-styles>
<office:body><office:spreadsheet>
<table:calculation-settings><table:null-date table:date-value="${epoch}"/></table:calculation-settings>
${sheet("One", ["a", "b", "c"].map(text).join(""), day + cell("") + cell('table:formula="=2*3"'))}
${sheet("Two", text("x"), text("Zoë"))}
</office:spreadsheet></office:body></office:document>`;
}

describe.skipIf(!hasCalc)("with LibreOffice Calc", { timeout: 120_000 }, () => {
  test("reads its workbooks in both date systems", async () => {
    const folder = inFolder();
    writeFileSync("1900.fods", flatSpreadsheet("1899-12-30"));
    writeFileSync("1904.fods", flatSpreadsheet("1904-01-01"));
    calc(folder, "xlsx", "1900.fods", "1904.fods");
    expect(partOf("out/1904.xlsx", "xl/workbook.xml")).toContain('date1904="true"');
    for (const path of ["out/1900.xlsx", "out/1904.xlsx"]) {
      expect((await csvu(["convert", path])).stdout).toBe("a,b,c\n2024-01-31,,6\n");
      expect((await csvu(["convert", path, "--sheet", "2"])).stdout).toBe("x\nZoë\n");
    }
  });

  test("it opens what csvu writes", async () => {
    const folder = inFolder();
    await csvu(["convert", "-o", "a.xlsx"], STOCK);
    calc(folder, "csv:Text - txt - csv (StarCalc):44,34,76", "a.xlsx");
    expect(readFileSync("out/a.csv", "utf8")).toBe(STOCK.replace(/true|false/g, (word) => word.toUpperCase()));
  });
});
