// Tells from the first bytes of an input whether it is text, and in which encoding.
import { isUtf8 } from "node:buffer";
import { UTF16BE, UTF16LE, UTF8, WINDOWS_1252, codecNamed, type Codec } from "../encodings.js";

/** Detection sees this much, never more or less, so that its answer does not depend on how the bytes arrive. */
export const DETECTION_WINDOW = 64 * 1024;

export const PARQUET = "a Parquet file";

const SIGNATURES: readonly (readonly [start: string, looksLike: string])[] = [
  ["%PDF-", "a PDF document"],
  ["PK\x03\x04", "a zip archive"],
  ["PK\x05\x06", "an empty zip archive"],
  ["\xd0\xcf\x11\xe0", "an old Office file such as .xls, or an encrypted workbook"],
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
  ["\x1f\x8b\x08", "gzip data inside gzip"],
];

export function knownBinary(window: Buffer): string | undefined {
  const start = window.toString("latin1", 0, 16);
  return SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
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

/** A stray NUL or escape is text, and so are the ASCII separators 0x1c to 0x1f. Many other controls are not. */
export function hasManyControls(window: Buffer): boolean {
  const start = window.subarray(0, 1024);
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
function utf16WithoutBom(window: Buffer): Codec | undefined {
  if (!window.includes(0)) return undefined;
  const units = Math.min(window.length, 4096) >> 1;
  const counts = [0, 0];
  for (let at = 0; at < 2 * units; at++) if (window[at] === 0) counts[at & 1]!++;
  const [even, odd] = counts as [number, number];
  const [more, fewer] = even > odd ? [even, odd] : [odd, even];
  if (more < 2 || more * 8 < units || fewer * 4 > more) return undefined;
  const codec = even > odd ? UTF16BE : UTF16LE;
  // In 8-bit text with a few NULs, a line end has ordinary neighbours, so it does not decode as a line end in UTF-16.
  const hasLineEnd = /[\r\n]/.test(codec.decoder().decode(window.subarray(0, 2 * units)));
  return hasLineEnd || more * 4 > units * 3 ? codec : undefined;
}

export function guessCodec(window: Buffer): Codec {
  const wide = utf16WithoutBom(window);
  if (wide) return wide;
  const end = window.length - (window.length === DETECTION_WINDOW ? unfinishedTail(window, 0, window.length) : 0);
  if (isUtf8(window.subarray(0, end))) return UTF8;
  // Mostly valid UTF-8 is damaged UTF-8. Read as Windows-1252, every good accent in it would be garbled.
  let balance = 0;
  for (let at = 0, length; at < end; at += length || 1) {
    length = characterLength(window, at, end);
    if (length !== 1) balance += length === 0 ? -1 : 1;
  }
  return balance > 0 ? UTF8 : WINDOWS_1252;
}
