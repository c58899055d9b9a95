// The parts of a new workbook other than its sheet: content types, relationships and styles.
import type { StreamedMember } from "../../../support/zip/index.js";
import { escaped } from "./escapes.js";
import { MAX_DECIMALS } from "./number-formats.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = "application/vnd.openxmlformats";
const FIRST_CUSTOM_FORMAT = 164;

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const NAMESPACE = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
/** The indexes of the styles. A number with N fixed decimals has `fixed` + N, and such a percentage `percent` + N. */
export const STYLE = { header: 1, date: 2, month: 3, datetime: 4, time: 6, fixed: 8, percent: 9 + MAX_DECIMALS };
const DAY_CODE = "yyyy\\-mm\\-dd";
/** A time's style is followed by one that shows milliseconds. */
const TIME_CODES = [`${DAY_CODE}\\ hh:mm:ss`, "hh:mm:ss"].flatMap((code) => [code, `${code}.000`]);

function list(name: string, items: readonly string[]): string {
  return `<${name} count="${items.length}">${items.join("")}</${name}>`;
}

function styles(): string {
  const fixed = ["0", ...Array.from({ length: MAX_DECIMALS }, (_, n) => `0.0${"0".repeat(n)}`)];
  const codes = [DAY_CODE, "yyyy\\-mm", ...TIME_CODES, ...fixed, ...fixed.map((code) => `${code}%`)];
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const style = (format: number, fontId: number, rest = ""): string =>
    `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0"${rest}/>`;
  return [
    `<styleSheet ${NAMESPACE}>`,
    list(
      "numFmts",
      codes.map((code, index) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + index}" formatCode="${code}"/>`),
    ),
    list("fonts", [font(""), font("<b/>")]),
    list(
      "fills",
      ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
    ),
    list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    list("cellStyleXfs", [style(0, 0)]),
    list("cellXfs", [
      style(0, 0, ' xfId="0"'),
      style(0, 1, ' xfId="0" applyFont="1"'),
      ...codes.map((_, index) => style(FIRST_CUSTOM_FORMAT + index, 0, ' xfId="0" applyNumberFormat="1"')),
    ]),
    list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    "</styleSheet>",
  ].join("");
}

function relationships(targets: Readonly<Record<string, string>>): string {
  const items = Object.entries(targets).map(
    ([kind, path], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

function contentTypes(): string {
  const part = (path: string, kind: string): string =>
    `<Override PartName="/xl/${path}.xml" ContentType="${MEDIA}-officedocument.spreadsheetml.${kind}+xml"/>`;
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    `<Default Extension="rels" ContentType="${MEDIA}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    part("workbook", "sheet.main"),
    part("worksheets/sheet1", "worksheet"),
    part("styles", "styles"),
    "</Types>",
  ].join("");
}

export function workbookMembers(sheetName: string, sheet: Iterable<string>): StreamedMember[] {
  const tabs = `<sheets><sheet name="${escaped(sheetName)}" sheetId="1" r:id="rId1"/></sheets>`;
  const parts = {
    "[Content_Types].xml": contentTypes(),
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook ${NAMESPACE} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>${tabs}</workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/styles.xml": styles(),
  };
  return [
    ...Object.entries(parts).map(([name, xml]) => ({ name, content: [DECLARATION + xml] })),
    { name: "xl/worksheets/sheet1.xml", content: sheet },
  ];
}
