// Finds the bytes of the table in an input, and their format where the name does not give it or is false.
import { formatOfPath, isOwnFormat, isZip } from "../formats/registry.js";
import type { ByteSource } from "./byte-source.js";
import { DETECTION_WINDOW, hasManyControls, isCompoundFile, knownBinary, utf16WithoutBom } from "./detect-encoding.js";
import { openFile, unzipped } from "./open-source.js";

/** Sites give text these extensions so that a spreadsheet opens it. */
const SPREADSHEETS = ["xls", "xlsx", "ods"];
/** Programs also keep text in files named `.db`, and a download may be named after its page. */
const MAY_BE_TEXT = [...SPREADSHEETS, "sqlite", "html"];

/** What a page or a fragment of one starts with, after any byte order mark. */
const PAGE_START =
  /^[\xef\xbb\xbf\xfe\xff\s]*(?:<\?xml[^>]*>\s*)?<(?:(!doctype\s+html|html|head|body|table|meta|style)\b|!--|[a-z])/i;
const ODS_START = "mimetypeapplication/vnd.oasis.opendocument.spreadsheet";

export interface Content {
  readonly source: ByteSource;
  readonly format: string;
}

function isPage(window: Buffer): boolean {
  // Without its NULs, UTF-16 markup is ASCII.
  const text = window.toString("latin1").replaceAll("\0", "");
  const start = PAGE_START.exec(text);
  return start !== null && (start[1] !== undefined || (/<t[dh][\s>]/i.test(text) && /<table[\s>]/i.test(text)));
}

function isText(window: Buffer): boolean {
  if (knownBinary(window) || !(window.includes("\n") || window.includes("\r"))) return false;
  return !hasManyControls(window) || utf16WithoutBom(window) !== undefined;
}

/** The format of text that is named like a spreadsheet or a page. Undefined if the name stands. */
async function textFormat(source: ByteSource, byName: string): Promise<string | undefined> {
  const window = await source.peek(DETECTION_WINDOW);
  if (byName === "html" && /^\W*<|<table[\s>]/i.test(window.toString("latin1").replaceAll("\0", ""))) return undefined;
  return isPage(window) ? "html" : isText(window) ? "csv" : undefined;
}

/** Each test peeks further only if it must, so that it does not wait for more of a pipe. */
async function needsConversion(source: ByteSource): Promise<boolean> {
  if (await isZip(source)) return (await source.peek(30 + ODS_START.length)).includes(ODS_START);
  return (await source.peek(1))[0] === 0xd0 && isCompoundFile(await source.peek(4));
}

/** The format of a file that is to be edited, which is another for text named like a spreadsheet. */
export async function formatForEdit(path: string, byName: string, blocking: boolean): Promise<string> {
  if (!MAY_BE_TEXT.includes(byName)) return byName;
  const raw = await openFile(path, blocking);
  try {
    return (await textFormat(await unzipped(raw, path), byName)) ?? byName;
  } finally {
    await raw.close();
  }
}

/** `isNamed` says that `format` comes from `--from`, which then stands. Closing `raw` closes all that this opens. */
export async function contentOf(raw: ByteSource, name: string, format: string, isNamed: boolean): Promise<Content> {
  const unpacked = async (packed: ByteSource): Promise<ByteSource> => {
    const source = await unzipped(packed, name);
    if (source !== raw) raw.closeFirst(source);
    return source;
  };
  let source = await unpacked(raw);
  // A user's format may itself be a zip archive, or look like a spreadsheet.
  if (isOwnFormat(format) && !/\.zip$/i.test(name)) return { source, format };
  let isOds = format === "ods";
  // A workbook's own reader opens it, which the library does off the program's thread.
  if (format !== "xlsx" && (await isZip(source))) {
    const { member, source: inner } = await (await import("./archive.js")).unpack(source, name);
    raw.closeFirst(inner);
    source = await unpacked(inner);
    if (member !== undefined && !isNamed) isOds = formatOfPath(member) === "ods";
    if (!isNamed) format = member === undefined || (await isZip(source)) ? "xlsx" : (formatOfPath(member) ?? "csv");
  }
  const isSpreadsheet = SPREADSHEETS.includes(format);
  const text = MAY_BE_TEXT.includes(format) && !isNamed ? await textFormat(source, format) : undefined;
  if (text) return { source, format: text };
  const isOld = isOds || format === "xls" || ((isSpreadsheet || !isNamed) && (await needsConversion(source)));
  if (!isOld) return { source, format };
  return { source: await (await import("../formats/libreoffice/convert.js")).asXlsx(source, name), format: "xlsx" };
}
