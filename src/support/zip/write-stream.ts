// Writes an archive whose members are too large to hold. Each one's size and checksum follow its content.
import { pipeline } from "node:stream";
import { constants, createDeflateRaw } from "node:zlib";
import { CsvuError } from "../../core/diagnostics/index.js";
import { crc32 } from "./crc32.js";

export interface StreamedMember {
  /** In ASCII. */
  readonly name: string;
  readonly content: Iterable<string>;
}

/** More would need Zip64, which not every office program reads. */
const MAX_SIZE = 0xffff0000;
/** Version 2.0 is needed; the sizes follow; deflated; at 0:00 on 1980-01-02, so that the bytes repeat. */
const TRAITS = shorts(20, 8, 8, 0, 0x22);
/** Stored deflate blocks with no content. */
const EMPTY_BLOCK = Buffer.from("000000ffff", "hex");
const LAST_BLOCK = Buffer.from("010000ffff", "hex");

function shorts(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value & 0xff, value >> 8]));
}

function longs(...values: number[]): Buffer {
  return shorts(...values.flatMap((value) => [value & 0xffff, value >>> 16]));
}

/** Ends a deflate stream that was flushed to a whole byte, in more than `padding` bytes. */
function closingBlocks(padding: number): Buffer {
  const count = Math.max(0, Math.ceil(padding / EMPTY_BLOCK.length));
  return Buffer.concat([Buffer.alloc(count * EMPTY_BLOCK.length, EMPTY_BLOCK), LAST_BLOCK]);
}

/** A member that packs more than `maxRatio` to one is padded, so that no reader takes the archive for a bomb. */
export async function* streamZip(members: readonly StreamedMember[], maxRatio: number): AsyncGenerator<Buffer> {
  const directory: Buffer[] = [];
  let [offset, total] = [0, 0];
  for (const { name, content } of members) {
    const naming = shorts(name.length, 0);
    const header = Buffer.concat([longs(0x04034b50), TRAITS, longs(0, 0, 0), naming, Buffer.from(name)]);
    yield header;

    let [crc, packedSize, size] = [0, 0, 0];
    const measured = function* (): Generator<Buffer> {
      for (const text of content) {
        const bytes = Buffer.from(text);
        crc = crc32(bytes, crc);
        size += bytes.length;
        total += bytes.length;
        if (total > MAX_SIZE)
          throw new CsvuError("the result passes the limit of 4 GiB before packing", { hint: "split the table" });
        yield bytes;
      }
    };
    const deflate = createDeflateRaw({ level: 3, chunkSize: 128 * 1024, finishFlush: constants.Z_SYNC_FLUSH });
    for await (const chunk of pipeline(measured(), deflate, () => undefined) as AsyncIterable<Buffer>) {
      packedSize += chunk.length;
      yield chunk;
    }
    const closing = closingBlocks(size / maxRatio - packedSize);
    packedSize += closing.length;
    yield closing;

    const descriptor = longs(0x08074b50, crc, packedSize, size);
    yield descriptor;
    directory.push(longs(0x02014b50), shorts(20), TRAITS, longs(crc, packedSize, size), naming);
    directory.push(shorts(0, 0, 0), longs(0, offset), Buffer.from(name));
    offset += header.length + packedSize + descriptor.length;
  }
  const records = Buffer.concat(directory);
  const counts = shorts(0, 0, members.length, members.length);
  yield Buffer.concat([records, longs(0x06054b50), counts, longs(records.length, offset), shorts(0)]);
}
