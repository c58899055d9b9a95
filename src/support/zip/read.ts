// Reads a zip archive. fflate's unzip does not verify checksums and inflates past a member's stated
// size, so the directory is read here and zlib, which stops at a limit, does the inflating.
import { pipeline } from "node:stream";
import { crc32, createInflateRaw, inflateRawSync } from "node:zlib";
import { CsvuError, quoted } from "../../core/diagnostics/index.js";

/** An archive in memory, as a `Buffer`, or elsewhere. */
export interface ZipBytes {
  readonly length: number;
  subarray(start: number, end: number): Buffer;
}

export interface ZipEntry {
  readonly name: string;
  /** The unpacked size that the directory states. Reading fails if the content has another size. */
  readonly size: number;
  readonly packedSize: number;
  readonly method: number;
  readonly crc: number;
  /** The content as the archive holds it, for `writeZip` to copy. It is not checked. */
  packed(): Iterable<Buffer>;
  read(): Buffer;
  /** The content in pieces. A wrong checksum is reported only after the last one. */
  stream(): AsyncIterable<Buffer>;
}

interface DirectoryRecord extends Omit<ZipEntry, "packed" | "read" | "stream"> {
  readonly encrypted: boolean;
  readonly offset: number;
}

const END_SIGNATURE = Buffer.from("PK\x05\x06");
const END_LENGTH = 22;
/** The Zip64 locator, the end record and the longest comment. */
const MAX_TAIL = 20 + END_LENGTH + 0xffff;
const MAX_DIRECTORY = 16 * 2 ** 20;
const CHUNK = 64 * 1024;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_RECORD = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
/** In a 32-bit field: the value is in the record's Zip64 extension. */
const IN_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Office wraps a document that has a password in its older container. */
const COMPOUND_FILE = Buffer.from("d0cf11e0", "hex");

function archiveError(file: string, message: string, hint = "save it again from the program that made it"): CsvuError {
  return new CsvuError(message, { code: "parse", file, hint });
}

function readUInt64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

/** Where the 64-bit values of a record start, given the span of its extensions. */
function zip64Values(bytes: Buffer, start: number, end: number): number {
  for (let at = start; at < end; at += 4 + bytes.readUInt16LE(at + 2)) if (bytes.readUInt16LE(at) === 1) return at + 4;
  return bytes.length;
}

/** The directory's bytes and the number of its records. Throws if anything points outside the archive. */
function findDirectory(archive: ZipBytes): { bytes: Buffer; count: number } {
  const tail = archive.subarray(Math.max(0, archive.length - MAX_TAIL), archive.length);
  const end = tail.lastIndexOf(END_SIGNATURE, -END_LENGTH);
  if (end < 0) throw new RangeError("no end record");
  let [count, start] = [tail.readUInt16LE(end + 10), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const at = readUInt64(tail, end - 12);
    const end64 = archive.subarray(at, at + 56);
    [count, start] = [readUInt64(end64, 32), readUInt64(end64, 48)];
  }
  return { bytes: archive.subarray(start, start + MAX_DIRECTORY), count };
}

function readDirectory(archive: ZipBytes): DirectoryRecord[] {
  const { bytes, count } = findDirectory(archive);
  let at = 0;
  const records: DirectoryRecord[] = [];
  while (records.length < count) {
    if (bytes.readUInt32LE(at) !== DIRECTORY_RECORD) throw new RangeError("no directory record");
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extensionsEnd = nameEnd + bytes.readUInt16LE(at + 30);
    let widened = 0;
    const number = (field: number): number => {
      const value = bytes.readUInt32LE(at + field);
      return value === IN_ZIP64 ? readUInt64(bytes, zip64Values(bytes, nameEnd, extensionsEnd) + 8 * widened++) : value;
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

function contentStart(bytes: ZipBytes, offset: number): number {
  const header = bytes.subarray(offset, offset + 30);
  if (header.readUInt32LE(0) !== LOCAL_HEADER) throw new RangeError("no local header");
  return offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
}

function isStored({ method, packedSize }: DirectoryRecord): boolean {
  return method === STORED || packedSize === 0;
}

function checkMethod(record: DirectoryRecord, file: string): void {
  const name = quoted(record.name);
  if (record.encrypted) throw archiveError(file, `${name} in the archive is encrypted`, "save it without a password");
  if (record.method !== STORED && record.method !== DEFLATED) {
    throw archiveError(file, `${name} in the archive is packed by an unknown method (${record.method})`);
  }
}

function damaged({ name }: DirectoryRecord, file: string): CsvuError {
  return archiveError(file, `the archive is damaged: ${quoted(name)} does not unpack to its stated size and checksum`);
}

function readEntry(bytes: ZipBytes, record: DirectoryRecord, file: string): Buffer {
  checkMethod(record, file);
  try {
    const start = contentStart(bytes, record.offset);
    const packed = bytes.subarray(start, start + record.packedSize);
    const content = isStored(record) ? packed : inflateRawSync(packed, { maxOutputLength: record.size + 1 });
    if (content.length === record.size && crc32(content) === record.crc) return content;
  } catch (error) {
    if (error instanceof CsvuError) throw error;
  }
  throw damaged(record, file);
}

function* packedChunks(bytes: ZipBytes, { offset, packedSize }: DirectoryRecord): Generator<Buffer> {
  const start = contentStart(bytes, offset);
  const end = Math.min(start + packedSize, bytes.length);
  for (let at = start; at < end; at += CHUNK) yield bytes.subarray(at, Math.min(at + CHUNK, end));
}

function* copiedChunks(bytes: ZipBytes, record: DirectoryRecord, file: string): Generator<Buffer> {
  checkMethod(record, file);
  let size = 0;
  try {
    for (const chunk of packedChunks(bytes, record)) {
      size += chunk.length;
      yield chunk;
    }
  } catch (error) {
    throw error instanceof CsvuError ? error : damaged(record, file);
  }
  if (size !== record.packedSize) throw damaged(record, file);
}

async function* streamEntry(bytes: ZipBytes, record: DirectoryRecord, file: string): AsyncGenerator<Buffer> {
  checkMethod(record, file);
  let [size, crc] = [0, 0];
  try {
    const packed = packedChunks(bytes, record);
    // A failure on either side also ends the iteration with that error.
    const chunks: Iterable<Buffer> | AsyncIterable<Buffer> = isStored(record)
      ? packed
      : pipeline(packed, createInflateRaw({ chunkSize: CHUNK }), () => undefined);
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > record.size) break;
      crc = crc32(chunk, crc);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof CsvuError ? error : damaged(record, file);
  }
  if (size !== record.size || crc !== record.crc) throw damaged(record, file);
}

/** The highest ratio of unpacked to packed size. Real tables have between 5 and 50. */
export const MAX_RATIO = 200;

/** The most that an archive of this size may unpack to. Up to 128 MiB, the ratio does not matter. */
export function unpackingLimit(packedSize: number): number {
  return Math.min(4096, Math.max(128, Math.ceil((MAX_RATIO * packedSize) / 2 ** 20))) * 2 ** 20;
}

/** Lists the entries, in order. An archive that would unpack to more than `maxBytes` is refused without unpacking. */
export function readZip(bytes: ZipBytes, file: string, maxBytes: number): ZipEntry[] {
  if (bytes.subarray(0, COMPOUND_FILE.length).equals(COMPOUND_FILE)) {
    throw archiveError(
      file,
      "this file has a password or an old Office format (.xls, .doc)",
      "save it in a current format, without a password",
    );
  }
  let records: DirectoryRecord[];
  try {
    records = readDirectory(bytes);
  } catch {
    throw archiveError(file, "this is not a zip archive, or a damaged one");
  }
  // Entries that share their bytes would make a small archive slow to read.
  const overlaps = records.reduce((sum, record) => sum + record.packedSize, 0) > bytes.length;
  if (overlaps || new Set(records.map((record) => record.name)).size < records.length) {
    throw archiveError(file, "the archive is damaged: its entries overlap or share a name");
  }
  if (records.reduce((sum, record) => sum + record.size, 0) > maxBytes) {
    throw archiveError(
      file,
      `the archive unpacks to more than ${maxBytes / 2 ** 20} MiB`,
      "unpack it yourself if you trust it, or make its contents smaller",
    );
  }
  return records.map((record) => {
    const { name, size, packedSize, method, crc } = record;
    return {
      name,
      size,
      packedSize,
      method,
      crc,
      packed: () => copiedChunks(bytes, record, file),
      read: () => readEntry(bytes, record, file),
      stream: () => streamEntry(bytes, record, file),
    };
  });
}
