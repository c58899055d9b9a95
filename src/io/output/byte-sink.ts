import { isUtf8 } from "node:buffer";
import { closeSync, write, writeSync } from "node:fs";
import { ioError, systemCode, usageError } from "../../core/diagnostics/index.js";
import { catchesSignals } from "../cleanup.js";
import { bytes } from "../../core/kernel/index.js";
import { writeClipboard } from "../clipboard.js";
import { UTF8, encodeOrThrow, type Codec } from "../encodings.js";
import { watcher } from "../watcher.js";

/** A destination for bytes, such as a file, stdout or the clipboard. */
export interface ByteSink {
  /** `data` may be a view of the heap: use or copy it before the first `await`. */
  write(data: Uint8Array): Promise<void>;
  /** Ends the writing. A staged file is then complete, but only a transaction puts it in its place. */
  commit(): Promise<void>;
  /** Leaves things as they were, as far as possible. It does nothing once the output is in its place. */
  abort(): void;
  /** Whether the bytes end on a screen, directly or through a pager. */
  readonly isTerminal?: boolean;
}

export const DISCARD: ByteSink = { write: async () => undefined, commit: async () => undefined, abort() {} };

/** The reader has closed the pipe, as `head` does. This is not a failure. */
export class ReaderGone extends Error {}

/** Writes all of `data` to an open file or pipe. */
export async function writeAll(descriptor: number, data: Uint8Array, name: string, blocking: boolean): Promise<void> {
  // The heap may move during a wait. Other bytes stay as they are until the write is done.
  const isInHeap = data.buffer === bytes.buffer;
  let rest = isInHeap && !blocking ? Buffer.from(data) : data;
  for (let isView = isInHeap && blocking; rest.length > 0;) {
    try {
      const count = blocking
        ? writeSync(descriptor, rest)
        : await new Promise<number>((resolve, reject) =>
            write(descriptor, rest, (error, n) => (error ? reject(error) : resolve(n))),
          );
      rest = rest.subarray(count);
    } catch (error) {
      const code = systemCode(error);
      if (code === "EPIPE" || code === "ECONNRESET") throw new ReaderGone();
      if (code !== "EAGAIN") throw ioError(error, "write", name);
      // Another program made the pipe non-blocking, and it is full.
      if (isView) rest = Buffer.from(rest);
      isView = false;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
}

/** Writes to stdout, a device or a FIFO. What was written cannot be undone. */
export function descriptorSink(descriptor: number, name: string, blocking: boolean): ByteSink {
  let isOpen = descriptor > 2;
  const close = (): void => {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  return {
    write(data) {
      watcher?.beforeWrite(descriptor);
      return writeAll(descriptor, data, name, blocking && !catchesSignals());
    },
    commit: async () => close(),
    abort: close,
  };
}

/** Hands over all bytes at once, on commit. */
export function collectingSink(use: (data: Buffer) => void | Promise<void>): ByteSink {
  const chunks: Buffer[] = [];
  return {
    write: async (data) => void chunks.push(Buffer.from(data)),
    commit: async () => use(Buffer.concat(chunks)),
    abort: () => undefined,
  };
}

export function clipboardSink(change: (text: string) => string = String): ByteSink {
  return collectingSink((data) => {
    if (!isUtf8(data)) throw usageError("the clipboard takes only UTF-8 text", "write a file with -o instead");
    return writeClipboard(change(data.toString()));
  });
}

export async function gzipSink(inner: ByteSink): Promise<ByteSink> {
  const gzip = (await import("node:zlib")).createGzip({ chunkSize: 128 * 1024 });
  const ready: Buffer[] = [];
  gzip.on("data", (chunk: Buffer) => ready.push(chunk));
  const ended = new Promise((resolve) => gzip.on("end", resolve));
  const forward = (): Promise<void> => inner.write(Buffer.concat(ready.splice(0)));
  return {
    async write(data) {
      await new Promise((resolve) => gzip.write(Buffer.from(data), resolve));
      await forward();
    },
    async commit() {
      gzip.end();
      await ended;
      await forward();
      await inner.commit();
    },
    abort() {
      gzip.destroy();
      inner.abort();
    },
  };
}

/** Takes UTF-8 in whole characters, and writes it in another encoding or after a BOM. */
export function encodingSink(inner: ByteSink, codec: Codec, withBom: boolean): ByteSink {
  if (codec === UTF8 && !withBom) return inner;
  let start = withBom ? codec.bom : Buffer.alloc(0);
  return {
    async write(data) {
      const text = Buffer.from(data.buffer, data.byteOffset, data.length);
      const encoded = codec === UTF8 ? text : encodeOrThrow(codec, text.toString());
      const all = start.length > 0 ? Buffer.concat([start, encoded]) : encoded;
      start = Buffer.alloc(0);
      await inner.write(all);
    },
    commit: () => inner.commit(),
    abort: () => inner.abort(),
  };
}
