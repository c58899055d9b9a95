// Reads a journal up to the last edit that was committed.
import { statSync } from "node:fs";
import { ioError } from "../../../core/diagnostics/index.js";
import type { JournalSource } from "../../../core/table/index.js";
import { ByteSource } from "../../input/byte-source.js";
import { inputName, isPath, unzipped, type Input } from "../../input/open-source.js";
import { followLinks } from "../../output/paths.js";
import { pendingEdit } from "./pending.js";

/** Takes no lock, so that the right to read is enough. */
function committedLength(name: string): number {
  try {
    if (!statSync(name).isFile()) return Infinity;
    for (const path = followLinks(name); ;) {
      const { size } = statSync(path);
      const pending = pendingEdit(path);
      if (pending) return pending.length;
      // If it has grown, the first size may lie inside a line.
      if (statSync(path).size === size) return size;
    }
  } catch (error) {
    throw ioError(error, "read", name);
  }
}

async function* firstBytes(source: ByteSource, length: number): AsyncGenerator<Buffer> {
  for (let left = length, chunk; left > 0 && (chunk = await source.next()); left -= chunk.length)
    yield chunk.subarray(0, Math.min(left, chunk.length));
}

/** A journal without the line of an edit that has not replaced its table. */
export async function journalSource(input: Input, open: () => Promise<ByteSource>): Promise<JournalSource> {
  const name = inputName(input);
  const length = isPath(input) ? committedLength(name) : Infinity;
  const whole = await open();
  const committed = ByteSource.of(firstBytes(whole, length));
  whole.closeFirst(committed);
  return { name, chunks: await unzipped(committed, name) };
}
