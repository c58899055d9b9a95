// Finds the table in a zip archive.
import { CsvuError, quoted, shellWord } from "../../core/diagnostics/index.js";
import { readZip, unpackingLimit, type ZipBytes, type ZipEntry } from "../../support/zip/index.js";
import { withoutCompression } from "../../support/naming/extensions.js";
import { findFormat, formatOfPath } from "../formats/registry.js";
import { ByteSource } from "./byte-source.js";
import { seekable } from "./seekable.js";

const CHUNK = 128 * 1024;
const MAX_LISTED = 20;
/** Folders, hidden files, and what macOS and Windows add. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)/i;
const ABOUT_THE_DATA = /(^|\/)(read_?me|licen[cs]e|copying|changelog)(\.(txt|md))?$/i;
/** Every Office or OpenDocument file has one of these. */
const DOCUMENT_PART = /^(\[Content_Types\]\.xml|_rels\/\.rels|xl\/workbook\.\w+|mimetype)$/i;

function* chunksOf(bytes: ZipBytes): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, Math.min(at + CHUNK, bytes.length));
}

function pathOf({ name }: ZipEntry): string {
  return name.replaceAll("\\", "/").normalize();
}

function mayBeTable(path: string): boolean {
  const isText = /\.(txt|tab|dat|psv|xls)$/i.test(withoutCompression(path));
  const format = findFormat(formatOfPath(path) ?? "");
  return !ABOUT_THE_DATA.test(path) && (isText || (format?.read !== undefined && !format.secondary));
}

/** Pictures, PDFs and a README do not count beside a table. */
function tablesAmong(entries: readonly ZipEntry[]): ZipEntry[] {
  const files = entries.filter((entry) => !CLUTTER.test(pathOf(entry)));
  const tables = files.filter((entry) => mayBeTable(pathOf(entry)));
  if (tables.length > 0) return tables;
  const secondary = files.filter((entry) => findFormat(formatOfPath(pathOf(entry)) ?? "")?.secondary);
  return secondary.length > 0 ? secondary : files;
}

/** The folder may be left out of the name. */
function named(entries: readonly ZipEntry[], name: string): ZipEntry[] {
  const exact = entries.filter((entry) => pathOf(entry) === name);
  return exact.length > 0 ? exact : tablesAmong(entries).filter((entry) => pathOf(entry).endsWith(`/${name}`));
}

function choiceError(message: string, tables: readonly ZipEntry[], file: string): CsvuError {
  if (tables.length === 0)
    return new CsvuError("the zip archive holds no table", { code: "parse", file, hint: "get a complete copy" });
  const names = tables.slice(0, MAX_LISTED).map((entry) => quoted(pathOf(entry)));
  if (tables.length > MAX_LISTED) names.push(`and ${tables.length - MAX_LISTED} more`);
  const isZipPath = /\.zip$/i.test(file) && !/^https?:/i.test(file);
  const example = `${isZipPath ? file : "FILE.zip"}:${pathOf(tables[0]!)}`;
  const hint = `${isZipPath ? "" : "save it as FILE.zip and "}pick one, as in ${shellWord(example)}`;
  return new CsvuError(`${message} ${names.join(", ")}`, { code: "parse", file, hint });
}

export interface Unpacked {
  /** The path of the table in the archive. Undefined if the archive is a workbook, whose bytes these are. */
  readonly member: string | undefined;
  readonly source: ByteSource;
}

/** The member that is `wanted`, or else the only table. It can be read until `archive` is closed. */
export async function unpack(archive: ByteSource, file: string, wanted?: string): Promise<Unpacked> {
  const bytes = await seekable(archive);
  const entries = readZip(bytes, file, unpackingLimit(bytes.length));
  if (wanted === undefined && entries.some((entry) => DOCUMENT_PART.test(pathOf(entry))))
    return { member: undefined, source: ByteSource.of(chunksOf(bytes)) };
  const found = wanted === undefined ? tablesAmong(entries) : named(entries, wanted.normalize());
  if (found.length === 1) return { member: pathOf(found[0]!), source: ByteSource.of(found[0]!.stream()) };
  if (found.length > 1) throw choiceError("the zip archive holds several tables:", found, file);
  throw choiceError(`the zip archive has no ${quoted(wanted ?? "")}, only`, tablesAmong(entries), file);
}
