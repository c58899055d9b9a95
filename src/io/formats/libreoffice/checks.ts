// Refuses what LibreOffice would read only in part, or refuse without saying why.
import { CsvuError } from "../../../core/diagnostics/index.js";
import type { ZipEntry } from "../../../support/zip/index.js";

const HEADER_SIZE = 512;
const HEADER_FAT_ENTRIES = 109;
/** Sector numbers from here on are marks, such as "free" and "end of chain". */
const FIRST_MARK = 0xfffffffa;
const FREE = 0xffffffff;

export function unreadable(file: string, message: string): CsvuError {
  return new CsvuError(message, {
    code: "parse",
    file,
    hint: "get a complete copy, or save it again as .xlsx, without a password",
  });
}

/** Whether a compound file has every sector that its allocation table says is in use. */
function isComplete(bytes: Buffer): boolean {
  const size = bytes.length < HEADER_SIZE ? 0 : 2 ** bytes.readUInt16LE(30);
  if (size !== 512 && size !== 4096) return false;
  const numbersAt = (at: number, count: number): number[] =>
    Array.from({ length: count }, (_, index) => bytes.readUInt32LE(at + 4 * index));
  const sector = (number: number): number[] | undefined =>
    (number + 2) * size <= bytes.length ? numbersAt((number + 1) * size, size / 4) : undefined;
  const tableSectors = numbersAt(76, HEADER_FAT_ENTRIES);
  const count = bytes.readUInt32LE(44);
  if (count * size > bytes.length) return false;
  for (let next = bytes.readUInt32LE(68); tableSectors.length < count && next < FIRST_MARK;) {
    const more = sector(next);
    if (!more) return false;
    next = more.pop()!;
    tableSectors.push(...more);
  }
  return tableSectors.slice(0, count).every((number, index) =>
    // Some programs do not pad the last sector, so only its start must be there.
    sector(number)?.every((entry, at) => entry === FREE || ((index * size) / 4 + at + 1) * size < bytes.length),
  );
}

export function checkXls(bytes: Buffer, file: string): void {
  const hasStream = (name: string): boolean => bytes.includes(`${name}\0`, 0, "utf16le");
  if (!isComplete(bytes)) throw unreadable(file, "the workbook is damaged: a part of the file is missing");
  if (hasStream("EncryptedPackage")) throw unreadable(file, "this file has a password");
  if (!["Workbook", "Book", "WORKBOOK", "BOOK"].some(hasStream))
    throw unreadable(file, "this is an old Office file, but not a workbook");
}

/** Unpacking an entry checks its size and its checksum. */
export async function checkOds(entries: readonly ZipEntry[]): Promise<void> {
  for (const entry of entries) for await (const chunk of entry.stream()) void chunk;
}
