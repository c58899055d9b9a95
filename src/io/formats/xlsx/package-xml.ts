// The parts of a new workbook other than its sheet.
import type { ZipMember } from "../../../support/zip/index.js";
import { escaped } from "./escapes.js";
import { Styles, newStyles } from "./styles.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA = "application/vnd.openxmlformats";

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const FILTER_NAME = "_xlnm._FilterDatabase";

/** The workbook that a sheet is written into: a new one, or one that exists. */
export interface Book {
  readonly namespace: string;
  readonly styles: Styles;
  readonly from1904: boolean;
  /** The whole archive. `filter` is the range that has filter buttons, if any has. */
  members(sheet: Iterable<string>, filter: string | undefined): ZipMember[] | Promise<ZipMember[]>;
}

/** The formula of the hidden name by which LibreOffice knows a sheet's filter. */
export function filterFormula(sheetName: string, range: string): string {
  return `'${sheetName.replaceAll("'", "''")}'!${range.replace(/[A-Z]+|\d+/g, "$$$&")}`;
}

/** It must come after the sheet, whose cells add their styles as they are written. */
export function stylesMember(name: string, styles: Styles): ZipMember {
  return {
    name,
    content: {
      *[Symbol.iterator]() {
        yield styles.tree.bytes();
      },
    },
  };
}

export function contentType(kind: string): string {
  return `${MEDIA}-officedocument.spreadsheetml.${kind}+xml`;
}

function relationships(targets: Readonly<Record<string, string>>): string {
  const items = Object.entries(targets).map(
    ([kind, path], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

function contentTypes(): string {
  const part = (path: string, kind: string): string =>
    `<Override PartName="/xl/${path}.xml" ContentType="${contentType(kind)}"/>`;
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

function workbookXml(sheetName: string, filter: string | undefined): string {
  const tabs = `<sheets><sheet name="${escaped(sheetName)}" sheetId="1" r:id="rId1"/></sheets>`;
  const formula = filter && escaped(filterFormula(sheetName, filter));
  const names = formula
    ? `<definedNames><definedName name="${FILTER_NAME}" localSheetId="0" hidden="1">${formula}</definedName></definedNames>`
    : "";
  return `<workbook xmlns="${NAMESPACE}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>${tabs}${names}</workbook>`;
}

export function newBook(sheetName: string): Book {
  const styles = new Styles(newStyles(NAMESPACE));
  const members: Book["members"] = (sheet, filter) => {
    const parts = {
      "[Content_Types].xml": contentTypes(),
      "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
      "xl/workbook.xml": workbookXml(sheetName, filter),
      "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    };
    return [
      ...Object.entries(parts).map(([name, xml]) => ({ name, content: [DECLARATION + xml] })),
      { name: "xl/worksheets/sheet1.xml", content: sheet },
      stylesMember("xl/styles.xml", styles),
    ];
  };
  return { namespace: NAMESPACE, styles, from1904: false, members };
}
