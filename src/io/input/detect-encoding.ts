// Tells from the first bytes of an input whether it is text, and in which encoding.
import { isUtf8 } from "node:buffer";
import { UTF16BE, UTF16LE, UTF8, codecNamed, type Codec } from "../encodings.js";

/** Detection sees this much, never more or less, so that its answer does not depend on how the bytes arrive. */
export const DETECTION_WINDOW = 64 * 1024;

export const PARQUET = "a Parquet file";

/** The container of old Office files. */
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

const SIGNATURES: readonly (readonly [start: string, looksLike: string])[] = [
  ["%PDF-", "a PDF document"],
  ["PK\x03\x04", "a zip archive"],
  ["PK\x05\x06", "an empty zip archive"],
  [COMPOUND_FILE, "an old Office file such as .xls, or an encrypted workbook"],
  ["\x89PNG", "a PNG picture"],
  ["\xff\xd8\xff", "a JPEG picture"],
  ["GIF87a", "a GIF picture"],
  ["GIF89a", "a GIF picture"],
  ["\x7fELF", "a program"],
  ["SQLite format 3\0", "an SQLite database"],
  ["PAR1\x15", PARQUET],
  ["\xfd7zXZ\0", "xz-compressed data"],
  ["BZh91AY&SY", "bzip2-compressed data"],
  ["\x28\xb5\x2f\xfd", "zstd-compressed data"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["Rar!\x1a", "a RAR archive"],
  ["\x1f\x8b\x08", "gzip-compressed data"],
];

export function knownBinary(window: Buffer): string | undefined {
  const start = window.toString("latin1", 0, 16);
  return SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
}

export function isCompoundFile(window: Buffer): boolean {
  return window.toString("latin1", 0, 4) === COMPOUND_FILE;
}

const MARKUP: readonly (readonly [start: RegExp, looksLike: string])[] = [
  [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, "JSON"],
  [/^\s*<(!doctype html|html[\s>])/i, "an HTML page"],
  [/^\s*<\?xml\s/, "XML"],
];

/** Recognises text that is not CSV although it may parse as CSV, like the error page that a failed download leaves. */
export function knownMarkup(window: Buffer): string | undefined {
  const start = window.toString("latin1", 0, 256);
  return MARKUP.find(([pattern]) => pattern.test(start))?.[1];
}

/** The start of the text, without the NULs that pad lines. NULs alone are not padding. */
function unpadded(window: Buffer): Buffer {
  const start = window.subarray(0, 8192);
  if (!start.includes(0)) return start;
  const text = start.toString("latin1");
  const kept = text.replace(/\0+/g, (run: string, at: number) =>
    /[\r\n]/.test((text[at - 1] ?? "\n") + (text[at + run.length] ?? "\n")) ? "" : run,
  );
  return kept === "" ? start : Buffer.from(kept, "latin1");
}

/** A stray NUL or escape is text, and so are the ASCII separators 0x1c to 0x1f. Many other controls are not. */
export function hasManyControls(window: Buffer): boolean {
  const start = unpadded(window).subarray(0, 1024);
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 27));
  return (
    controls.length > 8 &&
    controls.length * 20 > start.length &&
    (new Set(controls).size > 3 || controls.length * 2 > start.length)
  );
}

export async function codecOfBom(window: Buffer): Promise<Codec | undefined> {
  const start = window.toString("latin1", 0, 4);
  if (start === "\xff\xfe\0\0") return codecNamed("utf-32le", "--encoding");
  if (start === "\0\0\xfe\xff") return codecNamed("utf-32be", "--encoding");
  return [UTF8, UTF16LE, UTF16BE].find(({ bom }) => bom.equals(window.subarray(0, bom.length)));
}

/** The length of the UTF-8 character at `at`; 0 if it is invalid or runs past `end`. */
export function characterLength(data: Uint8Array, at: number, end: number): number {
  const lead = data[at]!;
  if (lead < 0x80) return 1;
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  return at + length <= end && isUtf8(data.subarray(at, at + length)) ? length : 0;
}

/** How many bytes before `end` begin a character that goes on after it. */
export function unfinishedTail(data: Uint8Array, start: number, end: number): number {
  for (let back = 1; back <= 3 && end - back >= start; back++) {
    const byte = data[end - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Separators and line ends are ASCII, so even Chinese text in UTF-16 has NULs, and mostly on one side. */
export function utf16WithoutBom(window: Buffer): Codec | undefined {
  if (!window.includes(0)) return undefined;
  const start = window.subarray(0, Math.min(window.length, 4096) & ~1);
  let [units, even, odd] = [0, 0, 0];
  for (let at = 0; at < start.length; at += 2) {
    // Two NULs are padding in either encoding.
    if (start[at] === 0 && start[at + 1] === 0) continue;
    units++;
    if (start[at] === 0) even++;
    if (start[at + 1] === 0) odd++;
  }
  const [more, fewer] = even > odd ? [even, odd] : [odd, even];
  if (more < 2 || more * 8 < units || fewer * 4 > more) return undefined;
  const codec = even > odd ? UTF16BE : UTF16LE;
  if (more * 4 > units * 3) return codec;
  // A padded line end in 8-bit text looks like one in UTF-16, but there the separators have no NUL beside them.
  const text = unpadded(start);
  const lines = text.toString("latin1").split(/[\r\n]+/, 2);
  if (!text.includes(0) && lines.every((line) => /[,;\t|]|^[ -~]+$/.test(line))) return undefined;
  // In 8-bit text with a few NULs, a line end has ordinary neighbours, so it does not decode as a line end in UTF-16.
  return /[\r\n]/.test(codec.decoder().decode(start)) ? codec : undefined;
}

/** Whether the bytes are UTF-8, sound or damaged. In another encoding, every good accent would be garbled. */
export function isMostlyUtf8(window: Buffer): boolean {
  const end = window.length - (window.length === DETECTION_WINDOW ? unfinishedTail(window, 0, window.length) : 0);
  if (isUtf8(window.subarray(0, end))) return true;
  let balance = 0;
  for (let at = 0, length; at < end; at += length || 1) {
    length = characterLength(window, at, end);
    if (length !== 1) balance += length === 0 ? -1 : 1;
  }
  return balance > 0;
}
