// Builds small workbooks from hand-written XML.
import { zip } from "./office.js";

export const text = (content: string, at = "") =>
  `<c${at && ` r="${at}"`} t="inlineStr"><is><t>${content}</t></is></c>`;
export const row = (number: number, ...cells: string[]) =>
  `<row r="${number}">${cells.map((cell) => (cell.startsWith("<") ? cell : text(cell))).join("")}</row>`;

/** `others` adds or replaces parts. */
export function workbook(rows: string, others: Record<string, string> = {}, aboveRows = "") {
  const link = (kind: string, target: string) => `<Relationship Id="${kind}" Type="x/${kind}" Target="${target}"/>`;
  return zip({
    "_rels/.rels": `<Relationships>${link("officeDocument", "/xl/workbook.xml")}</Relationships>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("worksheet", "sheet.xml")}${link("sharedStrings", "strings.xml")}</Relationships>`,
    "xl/workbook.xml": '<x:workbook><x:sheets><x:sheet name="Only" r:id="worksheet"/></x:sheets></x:workbook>',
    "xl/sheet.xml": `<worksheet>${aboveRows}<sheetData>${rows}</sheetData></worksheet>`,
    ...others,
  });
}
