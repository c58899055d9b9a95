// Reads a zip archive that is in memory. fflate's unzip checks no checksum and inflates on past a member's stated
// size, so the directory is read here and zlib, which stops at a limit, does the inflating.
import { inflateRawSync } from "node:zlib";
import { CsvuError, quoted } from "../table/index.js";
import { crc32 } from "./crc32.js";

export interface ZipEntry {
  readonly name: string;
  /** Unpacked, as the directory states it. `read` holds the entry to it. */
  readonly size: number;
  readonly packedSize: number;
  read(): Buffer;
}

interface DirectoryRecord extends Omit<ZipEntry, "read"> {
  readonly encrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly offset: number;
}

const END_SIGNATURE = Buffer.from("PK\x05\x06");
const END_LENGTH = 22;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_RECORD = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
/** In a 32-bit field: the value is in the record's Zip64 extension. */
const IN_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Office wraps a document that has a password in its older container. */
const COMPOUND_FILE = Buffer.from("d0cf11e0", "hex");

function refusal(file: string, message: string, hint = "save it again from the program that made it"): CsvuError {
  return new CsvuError(message, { code: "parse", file, hint });
}

/** Where the 64-bit values of a record start, given the span of its extensions. */
function zip64Values(bytes: Buffer, start: number, end: number): number {
  for (let at = start; at < end; at += 4 + bytes.readUInt16LE(at + 2)) if (bytes.readUInt16LE(at) === 1) return at + 4;
  return bytes.length;
}

/** Throws if anything points outside the archive. */
function readDirectory(bytes: Buffer): DirectoryRecord[] {
  const end = bytes.lastIndexOf(END_SIGNATURE, -END_LENGTH);
  const wide = (at: number): number => Number(bytes.readBigUInt64LE(at));
  const end64 = end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR ? wide(end - 12) : undefined;
  const count = end64 === undefined ? bytes.readUInt16LE(end + 10) : wide(end64 + 32);
  let at = end64 === undefined ? bytes.readUInt32LE(end + 16) : wide(end64 + 48);
  if (end < 0) throw new RangeError("no end record");

  const records: DirectoryRecord[] = [];
  while (records.length < count) {
    if (bytes.readUInt32LE(at) !== DIRECTORY_RECORD) throw new RangeError("no directory record");
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extensionsEnd = nameEnd + bytes.readUInt16LE(at + 30);
    let widened = 0;
    const number = (field: number): number => {
      const value = bytes.readUInt32LE(at + field);
      return value === IN_ZIP64 ? wide(zip64Values(bytes, nameEnd, extensionsEnd) + 8 * widened++) : value;
    };
    records.push({
      name: bytes.toString("utf8", at + 46, nameEnd),
      encrypted: (bytes.readUInt16LE(at + 8) & 1) === 1,
      method: bytes.readUInt16LE(at + 10),
      crc: bytes.readUInt32LE(at + 16),
      // In the order of the Zip64 extension.
      size: number(24),
      packedSize: number(20),
      offset: number(42),
    });
    at = extensionsEnd + bytes.readUInt16LE(at + 32);
  }
  return records;
}

/** Undefined if the entry is not what the directory says. */
function unpack(bytes: Buffer, { offset, packedSize, size, method, crc }: DirectoryRecord): Buffer | undefined {
  try {
    if (bytes.readUInt32LE(offset) !== LOCAL_HEADER) return undefined;
    const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28);
    const packed = bytes.subarray(start, start + packedSize);
    const isStored = method === STORED || packedSize === 0;
    const content = isStored ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    return content.length === size && crc32(content) === crc ? content : undefined;
  } catch {
    return undefined;
  }
}

function readEntry(bytes: Buffer, record: DirectoryRecord, file: string): Buffer {
  const name = quoted(record.name);
  if (record.encrypted) throw refusal(file, `${name} in the archive is encrypted`, "save it without a password");
  if (record.method !== STORED && record.method !== DEFLATED) {
    throw refusal(file, `${name} in the archive is packed by an unknown method (${record.method})`);
  }
  const content = unpack(bytes, record);
  if (!content) throw refusal(file, `the archive is damaged: ${name} does not unpack to its stated size and checksum`);
  return content;
}

/** Lists the entries, in order. An archive that would unpack to more than `maxBytes` is refused unread. */
export function readZip(bytes: Buffer, file: string, maxBytes: number): ZipEntry[] {
  if (bytes.subarray(0, COMPOUND_FILE.length).equals(COMPOUND_FILE)) {
    throw refusal(file, "this file has a password or an old Office format", "save it in today's format, without one");
  }
  let records: DirectoryRecord[];
  try {
    records = readDirectory(bytes);
  } catch {
    throw refusal(file, "this is not a zip archive, or a damaged one");
  }
  // Entries that share their bytes would make a small archive slow to read.
  const overlaps = records.reduce((sum, record) => sum + record.packedSize, 0) > bytes.length;
  if (overlaps || new Set(records.map((record) => record.name)).size < records.length) {
    throw refusal(file, "the archive is damaged: its entries overlap or share a name");
  }
  if (records.reduce((sum, record) => sum + record.size, 0) > maxBytes) {
    throw refusal(file, `the archive unpacks to more than ${maxBytes / 2 ** 20} MiB`, "make its contents smaller");
  }
  return records.map((record) => {
    const { name, size, packedSize } = record;
    return { name, size, packedSize, read: () => readEntry(bytes, record, file) };
  });
}
