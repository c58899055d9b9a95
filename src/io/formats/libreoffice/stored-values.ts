// Rewrites the cells of an .ods that the conversion would change, so that what is read is what was stored.
import { CsvuError } from "../../../core/diagnostics/index.js";
import { zipBytes, type ZipEntry } from "../../../support/zip/index.js";

export const CONTENT = "content.xml";

/** The content is held as one string. */
const MAX_CONTENT_MIB = 500;
const CELL_TAG = /<table:(?:covered-)?table-cell(?:\s+[\w:-]+="[^"<]*"){1,64}/g;
/** LibreOffice and Excel count the days before March 1900 differently, and only 15 digits of a number are written. */
const INEXACT = /\soffice:(?:date-value="((?:1899-12-31|1900-0[12]-\d\d)[^"]*)"|value="(-?\d{16,})")/;
const MAX_TEXT = 32_767;

function withStoredValue(tag: string): string {
  if (!tag.includes("office:value-type=")) return tag;
  // LibreOffice calculates again what another program saved, whatever its settings say.
  const plain = tag.replace(/\stable:(formula|number-matrix-\w+-spanned)="[^"]*"/g, "");
  const [, date, number] = INEXACT.exec(plain) ?? [];
  const text = date?.replace(/T00:00:00$/, "") ?? number;
  if (text === undefined) return plain;
  const untyped = plain.replace(/\s(office|calcext):(value-type|value|date-value|string-value)="[^"]*"/g, "");
  return `${untyped} office:value-type="string" office:string-value="${text}"`;
}

function hasLongText(xml: string): boolean {
  for (let start = 0, end; (end = xml.indexOf("<table:", start + 1)) >= 0 || start < (end = xml.length); start = end) {
    if (end - start <= MAX_TEXT || !xml.startsWith("<table:table-cell", start)) continue;
    const text = xml
      .slice(start, end)
      .replace(/<[^<>]*>/g, "")
      .replace(/&#?\w+;/g, "&");
    if (Buffer.from(text, "latin1").toString().length > MAX_TEXT) return true;
  }
  return false;
}

function refuse(message: string, file: string): never {
  throw new CsvuError(message, { code: "parse", file, hint: "save the sheet as CSV" });
}

/** The archive with those cells rewritten. */
export async function withStoredValues(entries: readonly ZipEntry[], file: string): Promise<Buffer> {
  const entry = entries.find(({ name }) => name === CONTENT)!;
  if (entry.size > MAX_CONTENT_MIB * 2 ** 20) refuse(`the sheets unpack to more than ${MAX_CONTENT_MIB} MiB`, file);
  const xml = Buffer.from(entry.read()).toString("latin1");
  if (hasLongText(xml)) refuse(`a cell has more than ${MAX_TEXT} characters, which the conversion would cut`, file);
  const content = Buffer.from(xml.replace(CELL_TAG, withStoredValue), "latin1");
  return zipBytes(entries.map((other) => (other === entry ? { name: CONTENT, content, stored: true } : other)));
}
