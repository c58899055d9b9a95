// Passes on a file that a library has written.
import { open } from "node:fs/promises";
import type { OutBuffer } from "./out-buffer.js";

/** One chunk is used throughout, since a stream's chunks would pile up until the garbage collector comes. */
export async function copyOut(file: string, buffer: OutBuffer): Promise<void> {
  const handle = await open(file);
  const chunk = Buffer.allocUnsafe(2 ** 20);
  try {
    for (let size; (size = (await handle.read(chunk)).bytesRead) > 0;) await buffer.pass(chunk.subarray(0, size));
    await buffer.flush();
  } finally {
    await handle.close();
  }
}
