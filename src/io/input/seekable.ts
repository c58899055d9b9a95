import { TempFile } from "../../core/spill/index.js";
import type { ZipBytes } from "../../support/zip/index.js";
import type { ByteSource } from "./byte-source.js";

const MAX_IN_MEMORY = 8 * 2 ** 20;

/** A zip archive is read from its end, so a stream is first saved in memory or in a temporary file. */
export async function seekable(source: ByteSource): Promise<ZipBytes> {
  const { file, size } = source;
  if (file) return { length: size!, subarray: (from, to) => file.readAt(from, to - from) };
  const start = await source.peek(MAX_IN_MEMORY);
  if (start.length < MAX_IN_MEMORY || start.toString("latin1", 0, 2) !== "PK") return start;
  const copy = new TempFile();
  source.closeFirst({ close: () => copy.dispose() });
  for await (const chunk of source) copy.append(chunk);
  return {
    length: copy.size,
    subarray(from, to) {
      const bytes = Buffer.allocUnsafe(to - from);
      return bytes.subarray(0, copy.read(bytes, 0, bytes.length, from));
    },
  };
}
