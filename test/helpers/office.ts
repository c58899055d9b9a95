// Builds small Word and OpenDocument files, and reads their text back.
import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";

const W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
const OPC = "http://schemas.openxmlformats.org/package/2006";
const ODF = "urn:oasis:names:tc:opendocument:xmlns";
const ODT_TYPE = "application/vnd.oasis.opendocument.text";

export function zip(files: Record<string, string>) {
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
}

export function partOf(path: string, name: string) {
  return strFromU8(unzipSync(readFileSync(path))[name]!);
}

export const run = (text: string, format = "") =>
  `<w:r>${format && `<w:rPr>${format}</w:rPr>`}<w:t>${text}</w:t></w:r>`;
/** A plain text becomes a run. */
export const paragraph = (...runs: string[]) =>
  `<w:p>${runs.map((each) => (each.startsWith("<") ? each : run(each))).join("")}</w:p>`;
export const row = (...cells: string[]) => `<w:tr>${cells.map((cell) => `<w:tc>${cell}</w:tc>`).join("")}</w:tr>`;
export const wordPart = (root: string, content: string) => `<w:${root} ${W}>${content}</w:${root}>`;

export function docx(body: string, others: Record<string, string> = {}) {
  return zip({
    "[Content_Types].xml": `<Types xmlns="${OPC}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`,
    "_rels/.rels": `<Relationships xmlns="${OPC}/relationships"><Relationship Id="main" Target="word/document.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>`,
    "word/document.xml": wordPart("document", `<w:body>${body}</w:body>`),
    ...others,
  });
}

export function odtPart(root: string, content: string) {
  const spaces = ["office", "text", "table", "style"].map((name) => `xmlns:${name}="${ODF}:${name}:1.0"`);
  return `<office:${root} ${spaces.join(" ")}>${content}</office:${root}>`;
}

export function odt(body: string, others: Record<string, string> = {}) {
  return zip({
    "content.xml": odtPart("document-content", `<office:body><office:text>${body}</office:text></office:body>`),
    "META-INF/manifest.xml": `<manifest:manifest xmlns:manifest="${ODF}:manifest:1.0"><manifest:file-entry manifest:media-type="${ODT_TYPE}" manifest:full-path="/"/></manifest:manifest>`,
    mimetype: ODT_TYPE,
    ...others,
  });
}

/** Each paragraph's text, entities left as they are: ↵ is a break, → a tab, · a kept space, and *bold* is starred. */
export function paragraphsOf(xml: string) {
  return [...xml.matchAll(/<(w:p|text:p)(?:\/>|>(.*?)<\/\1>)/gs)].map(([, , content = ""]) =>
    content
      .replace(/<w:rPr><w:b\/><\/w:rPr>(.*?)<\/w:r>/g, "*$1*")
      .replace(/<(w:br|text:line-break)\/>/g, "↵")
      .replace(/<(w|text):tab\/>/g, "→")
      .replaceAll("<text:s/>", "·")
      .replace(/<[^>]*>/g, ""),
  );
}
