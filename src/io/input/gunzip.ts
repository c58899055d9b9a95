// Decompresses gzip data, which may have several members.
import { createGunzip, type Gunzip } from "node:zlib";
import { CsvuError, messageOf } from "../../core/diagnostics/index.js";
import type { ByteSource } from "./byte-source.js";

/** Feeds zlib until it stops, and puts the unused bytes back. zlib treats a NUL after a member as the end. */
async function feed(source: ByteSource, engine: Gunzip): Promise<void> {
  let given = 0;
  for await (const chunk of source) {
    await new Promise((resolve) => engine.write(chunk, resolve));
    if (engine.destroyed) return;
    const unused = (given += chunk.length) - engine.bytesWritten;
    if (unused > 0) return source.unread(chunk.subarray(chunk.length - unused));
  }
  engine.end();
}

/** Tapes and some archivers fill a block with NULs. False if nothing follows them. */
async function skipPadding(source: ByteSource): Promise<boolean> {
  for await (const chunk of source) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start < 0) continue;
    source.unread(chunk.subarray(start));
    return true;
  }
  return false;
}

/** Yields the data of all members. Any byte that is outside a member and is not padding is an error. */
export async function* gunzip(source: ByteSource, name: string): AsyncGenerator<Buffer> {
  try {
    do {
      const engine = createGunzip({ chunkSize: 256 * 1024 });
      const feeding = feed(source, engine).catch((error: Error) => void engine.destroy(error));
      yield* engine;
      await feeding;
    } while (await skipPadding(source));
  } catch (error) {
    if (error instanceof CsvuError) throw error;
    const hint = "get a complete copy of the file";
    throw new CsvuError(`the gzip data is damaged (${messageOf(error)})`, { code: "parse", file: name, hint });
  }
}
