import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../../../helpers/csvu.js";
import { partOf } from "../../../../helpers/office.js";
import { SeededRandom } from "../../../../helpers/seeded-random.js";
import { row, workbook } from "../../../../helpers/xlsx.js";

const STOCK = [
  row(1, "item", "qty", "note"),
  row(2, "tea", "3", "a"),
  row(3, "oil", "1", "b"),
  row(4, "jam", "5", "c"),
];
const links = (...pairs: string[]) =>
  `<Relationships>${pairs
    .map((pair) => pair.split(" "))
    .map(([kind, target]) => `<Relationship Id="${target}" Type="x/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** A workbook of the sheets "Stock" and "Report". `part` is the kind and the XML of a part that belongs to "Stock". */
function book({ head = "", rows = STOCK, tail = "", report = "", names = "", part = ["none", "<none/>"] }) {
  const tabs = '<sheet name="Stock" r:id="sheet.xml"/><sheet name="Report" r:id="report.xml"/>';
  return workbook("", {
    "xl/workbook.xml": `<workbook><sheets>${tabs}</sheets><definedNames>${names}</definedNames></workbook>`,
    "xl/_rels/workbook.xml.rels": links("worksheet sheet.xml", "worksheet report.xml"),
    "xl/sheet.xml": `<worksheet>${head}<sheetData>${rows.join("")}</sheetData>${tail}</worksheet>`,
    "xl/report.xml": `<worksheet><sheetData><row r="1">${report}</row></sheetData></worksheet>`,
    "xl/_rels/sheet.xml.rels": links(`${part[0]} part.xml`),
    "xl/part.xml": part[1],
  });
}

const formula = (text: string, attributes = "") => ({ report: `<c r="A1"><f${attributes}>${text}</f><v>1</v></c>` });
const corner = (name: string, column: number, line: number) =>
  `<${name}><col>${column}</col><colOff>0</colOff><row>${line}</row></${name}>`;
const drawing = (column: number, line: number) => ({
  part: [
    "drawing",
    `<wsDr><twoCellAnchor>${corner("from", column, line)}${corner("to", column + 4, line + 9)}</twoCellAnchor></wsDr>`,
  ],
});
const rule = (range: string, text: string) => ({
  tail: `<conditionalFormatting sqref="${range}"><cfRule><formula>${text}</formula></cfRule></conditionalFormatting>`,
});
const table = (inside = "") => [
  "table",
  `<table displayName="Goods" ref="A1:C4"><autoFilter ref="A1:C4">${inside}</autoFilter><tableColumns count="3">` +
    '<tableColumn id="1" name="item"/><tableColumn id="2" name="qty" dataDxfId="7"/><tableColumn id="3" name="note"/></tableColumns></table>',
];

const DELETE = "delete --where item=oil";
const SORT = "sort-rows --by-field +qty";
const APPEND = "append -f item=salt";
const DROP = "select-fields -f item -f note";
const RENAME = "rename -f qty=count";
const edit = (command: string, file = "b.xlsx") => csvu([...command.split(" "), "--inplace", file]);

describe("references", () => {
  test.each([
    [DELETE, 'the formula in A1 on "Report" refers to "Stock!B4"', formula("Stock!B4")],
    [DELETE, "B2:B9", formula("SUM('stock'!B2:B9)")],
    [DELETE, "Stock!B1:Stock!B9", formula("SUM(Stock!B1:Stock!B9)")],
    [DELETE, "First:Last!B3", formula("SUM(First:Last!B3)")],
    [DELETE, "Stock!3:3", formula("SUM(Stock!3:3)")],
    [DELETE, "Stock!B1", formula("Stock!B1", ' t="shared" ref="A1:A5" si="0"')],
    [DELETE, "INDIRECT", formula('INDIRECT("Stock!B"&amp;4)')],
    [DELETE, "OFFSET", formula("OFFSET(Stock!A1,3,1)")],
    [DELETE, "formula in B4", { rows: STOCK.with(3, row(4, "jam", "<c><f>1+1</f><v>2</v></c>", "c")) }],
    [DELETE, "a merged range", { tail: '<mergeCells><mergeCell ref="B3:B4"/></mergeCells>' }],
    [APPEND, "a merged range", { tail: '<mergeCells><mergeCell ref="A5:B5"/></mergeCells>' }],
    [DELETE, 'the name "jam"', { names: '<definedName name="jam">Stock!$B$4</definedName>' }],
    [DELETE, "a link", { tail: '<hyperlinks><hyperlink ref="A4"/></hyperlinks>' }],
    [DELETE, "a link", { tail: '<hyperlinks><hyperlink ref="A1" location="Stock!A4"/></hyperlinks>' }],
    [SORT, "a validation rule", { tail: '<dataValidations><dataValidation sqref="A1 B3"/></dataValidations>' }],
    [DELETE, "a conditional format", rule("B2:B4", "$B2>1")],
    [SORT, "a comment", { part: ["comments", '<comments><comment ref="A2"/></comments>'] }],
    [DELETE, "a chart", { part: ["chart", "<chartSpace><f>Stock!$B$2:$B$4</f></chartSpace>"] }],
    [DELETE, "a chart or drawing", drawing(0, 6)],
    [
      DELETE,
      "a pivot table",
      { part: ["pivotCacheDefinition", '<p><worksheetSource sheet="Stock" ref="A1:C4"/></p>'] },
    ],
    [DROP, "Stock!C:C", formula("COUNTA(Stock!C:C)")],
    [DROP, 'the column "qty" of "Goods"', { ...formula("SUM(Goods[qty])"), part: table() }],
    [RENAME, 'the column "qty" of "Goods"', { ...formula("SUM(Goods[Qty])"), part: table() }],
    [DROP, 'the table "Goods"', { ...formula("VLOOKUP(1,Goods[],3)"), part: table() }],
    ["rename -f qty=ITEM", 'a column named "ITEM"', { part: table() }],
  ])("%s is refused for %s", async (command, cause, content) => {
    const bytes = Buffer.from(book(content));
    inFolder({ "b.xlsx": bytes });
    expect(await edit(command)).toMatchObject({ exit: 2, stderr: expect.stringContaining(cause) });
    expect(readFileSync("b.xlsx")).toEqual(bytes);
  });

  test.each([
    [DELETE, "cells above", formula("Stock!B2+SUM(Stock!A1:C2)")],
    [DELETE, "whole columns", formula("SUM(Stock!B:B,Stock!$B$2:$B$1048576)")],
    [DELETE, "other sheets and workbooks", formula("B4+OldStock!B4+[1]Stock!B4+'[1]Stock'!B4")],
    [DELETE, "a text", formula('"Stock!B4"&amp;LOG10(2)')],
    [DELETE, "a table's column", { ...formula("SUM(Goods[qty])"), part: table() }],
    [DROP, "a table's other column", { ...formula("COUNTA(Goods[note])"), part: table() }],
    [DELETE, "a drawing beside the data", drawing(5, 1)],
    [SORT, "a rule for all the rows", rule("A2:C4", "$B2>1")],
    [APPEND, "a range with room to spare", formula("SUM(Stock!B2:B100)")],
    [DROP, "columns to the left", formula("Stock!A4")],
  ])("%s is not stopped by %s", async (command, _, content) => {
    inFolder({ "b.xlsx": book(content) });
    const { stdout } = await csvu([...command.split(" "), "b.xlsx"]);
    expect(await edit(command)).toMatchObject({ exit: 0 });
    expect((await csvu(["convert", "b.xlsx"])).stdout).toBe(stdout);
  });
});

test("heights and widths go with their rows and columns, and a title stays", async () => {
  const rows = [row(1, "Stock list"), row(3, "item", "qty", "note"), row(4, "tea", "3", "a"), row(5, "oil", "1", "b")];
  const head = '<dimension ref="A1:C5"/><cols><col min="1" max="1" width="31"/><col min="2" max="9" width="5"/></cols>';
  inFolder({ "b.xlsx": book({ head, rows: rows.with(2, rows[2].replace('r="4"', 'r="4" ht="40"')) }) });
  for (const command of [SORT, "select-fields -f qty -f item"]) expect(await edit(command)).toMatchObject({ exit: 0 });
  const sheet = partOf("b.xlsx", "xl/sheet.xml");
  expect(sheet).toContain('<col min="1" max="1" width="5"/><col min="2" max="2" width="31"/><col min="4" max="9"');
  expect(sheet).toContain(rows[0]);
  expect(sheet).toMatch(/<row r="5" ht="40">.*>3<.*>tea</);
});

test("a table's range, columns and filter follow the data", async () => {
  inFolder({
    "b.xlsx": book({ part: table('<filterColumn colId="0"/><filterColumn colId="1"><filters/></filterColumn>') }),
  });
  for (const command of [DELETE, "select-fields -f qty -f note", "rename -f qty=Größe&", "add-fields -f new -e 1"])
    expect(await edit(command)).toMatchObject({ exit: 0 });
  expect(partOf("b.xlsx", "xl/part.xml")).toBe(
    '<table displayName="Goods" ref="A1:C3"><autoFilter ref="A1:C3"><filterColumn colId="0"><filters/></filterColumn></autoFilter>' +
      '<tableColumns count="3"><tableColumn id="2" name="Größe&amp;" dataDxfId="7"/><tableColumn id="3" name="note"/>' +
      '<tableColumn id="4" name="new"/></tableColumns></table>',
  );
});

test("a table that loses all its rows keeps an empty one, which the next row fills", async () => {
  inFolder({ "b.xlsx": book({ part: table() }) });
  for (const command of ["delete --where item!=salt", APPEND]) {
    expect(await edit(command)).toMatchObject({ exit: 0 });
    expect(partOf("b.xlsx", "xl/part.xml")).toContain('ref="A1:C2"><autoFilter ref="A1:C2"');
  }
});

test("a sheet's filter and its hidden name follow the data", async () => {
  const names = '<definedName name="_xlnm._FilterDatabase" localSheetId="0">Stock!$A$1:$C$4</definedName>';
  inFolder({ "b.xlsx": book({ names, tail: '<autoFilter ref="A1:C4"><sortState ref="A2:C4"/></autoFilter>' }) });
  for (const command of [DELETE, DROP]) expect(await edit(command)).toMatchObject({ exit: 0 });
  expect(partOf("b.xlsx", "xl/sheet.xml")).toContain('<autoFilter ref="A1:B3"></autoFilter>');
  expect(partOf("b.xlsx", "xl/workbook.xml")).toContain(">Stock!$A$1:$B$3<");
});

test("edits of a workbook give the table that the same edits of its CSV give", async () => {
  inFolder();
  for (let seed = 0; seed < 6; seed++) {
    const random = new SeededRandom(seed);
    const value = () => random.pick(["tea", "Zoë", "<&>", "=1+1", "007", "12", "-3.5", "2024-02-29", "_x0041_", ""]);
    const rows = Array.from(
      { length: 3 + random.below(5) },
      (_, id) => `k${id},${random.below(9)},${value()},${value()}`,
    );
    writeFileSync("t.csv", lines("id,qty,left,right", ...rows));
    await csvu(["convert", "t.csv", "-O", "-o", `${seed}.xlsx`]);
    const history: string[] = [];
    for (let step = 0; step < 4; step++) {
      const [header, ...body] = (await csvu(["convert", "t.csv"])).stdout.trimEnd().split("\n");
      const others = header.split(",").filter((name) => name !== "id");
      const [field, place] = [random.pick(others), 1 + random.below(body.length)];
      const kept = others.filter((name) => name !== field);
      const command = random.pick([
        `set --data-row ${place} -f ${field}=${value()}`,
        `append -f id=new${step} -f ${field}=${value()}`,
        `append --at ${place} -f id=new${step}`,
        body.length > 1 ? `delete --data-row ${place}` : "append -f id=last",
        `sort-rows --by-field ${random.pick(["~id", "id"])}`,
        `select-fields -f ${field} -f id${kept.map((name) => ` -f ${name}`).join("")}`,
        kept.length > 0 ? `select-fields -f id${kept.map((name) => ` -f ${name}`).join("")}` : "append -f id=last",
        `add-fields -f added${step} --after id -e $id`,
        `rename -f ${field}=name${step}`,
      ]);
      history.push(command);
      for (const file of ["t.csv", `${seed}.xlsx`])
        expect(await edit(command, file), `${file}: ${history.join("; ")}`).toMatchObject({ exit: 0 });
      const [wanted, got] = [await csvu(["convert", "t.csv"]), await csvu(["convert", `${seed}.xlsx`])];
      expect(got.stdout, `seed ${seed}: ${history.join("; ")}`).toBe(wanted.stdout);
    }
  }
});
