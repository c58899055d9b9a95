// Finds the bytes of the table in an input, and their format where the name does not give it or is false.
import { formatOfPath, isZip } from "../formats/registry.js";
import type { ByteSource } from "./byte-source.js";
import { DETECTION_WINDOW, hasManyControls, knownBinary, utf16WithoutBom } from "./detect-encoding.js";
import { openFile, unzipped } from "./open-source.js";

/** Sites give text these extensions so that a spreadsheet opens it. */
const SPREADSHEETS = ["xls", "xlsx", "ods"];

export interface Content {
  readonly source: ByteSource;
  readonly format: string;
}

async function isText(source: ByteSource): Promise<boolean> {
  const window = await source.peek(DETECTION_WINDOW);
  if (knownBinary(window) || !(window.includes("\n") || window.includes("\r"))) return false;
  return !hasManyControls(window) || utf16WithoutBom(window) !== undefined;
}

/** The format of a file that is to be edited, which is CSV for text named like a spreadsheet. */
export async function formatForEdit(path: string, byName: string, blocking: boolean): Promise<string> {
  if (!SPREADSHEETS.includes(byName)) return byName;
  const raw = await openFile(path, blocking);
  try {
    return (await isText(await unzipped(raw, path))) ? "csv" : byName;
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
  // A workbook's own reader opens it, which the library does off the program's thread.
  if (format !== "xlsx" && (await isZip(source))) {
    const { member, source: inner } = await (await import("./archive.js")).unpack(source, name);
    raw.closeFirst(inner);
    source = await unpacked(inner);
    if (!isNamed) format = member === undefined || (await isZip(source)) ? "xlsx" : (formatOfPath(member) ?? "csv");
  }
  const isFalse = !isNamed && SPREADSHEETS.includes(format) && (await isText(source));
  return { source, format: isFalse ? "csv" : format };
}
