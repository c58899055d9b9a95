// Converts what a program gives as a source to an input of the runner.
import type { FileHandle } from "node:fs/promises";
import type { Readable } from "node:stream";
import { isAnyArrayBuffer, isUint8Array } from "node:util/types";
import { ioError, usageError } from "../../core/diagnostics/index.js";
import { splitPart } from "../../io/formats/registry.js";
import { ByteSource } from "../../io/input/byte-source.js";
import { inputName, openFile, type Input } from "../../io/input/open-source.js";
import { pathOfUrl } from "../file-url.js";
import { isObject, isText } from "../option-checks.js";
import type { Source } from "./types.js";

/** The name that notes use for a source that has none. */
const UNNAMED = "input";
const CHUNK = 128 * 1024;

export interface Origin {
  readonly input: Input;
  /** The path or URL as given. */
  readonly file?: string;
  /** The text is decoded already, so no encoding applies. */
  readonly isText?: boolean;
  /** A stream or a pipe, which cannot be opened again. */
  isSingleUse?: boolean;
}

function fileOrigin(path: string): Origin {
  const { file = path, part } = splitPart(path) ?? {};
  const open = async (): Promise<ByteSource> => {
    const source = await openFile(file, false);
    origin.isSingleUse = source.size === undefined;
    return source;
  };
  const origin: Origin = { input: { name: path, part, open }, file: path };
  return origin;
}

function isFileHandle(source: unknown): source is FileHandle {
  return isObject(source) && "fd" in source && "createReadStream" in source;
}

/** An ordinary file is read from its start. The handle stays open, and keeps its position. */
function handleOrigin(handle: FileHandle): Origin {
  const failed = (error: unknown): never => {
    throw ioError(error, "read the FileHandle", UNNAMED, "give one that is open for reading");
  };
  const open = async (): Promise<ByteSource> => {
    const stats = await handle.stat().catch(failed);
    let position = stats.isFile() ? 0 : null;
    origin.isSingleUse = position === null;
    return new ByteSource({
      size: stats.isFile() ? stats.size : undefined,
      async pull() {
        const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(CHUNK), 0, CHUNK, position).catch(failed);
        if (position !== null) position += bytesRead;
        return bytesRead > 0 ? buffer.subarray(0, bytesRead) : undefined;
      },
    });
  };
  const origin: Origin = { input: { name: UNNAMED, open } };
  return origin;
}

function bytesInput(data: Uint8Array | string): Input {
  return { name: UNNAMED, open: () => ByteSource.of([data]) };
}

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  /** This also works while `next` is waiting. */
  cancel(): unknown;
}

function chunksOf(stream: AsyncIterable<unknown> | ReadableStream): Chunks {
  if ("getReader" in stream) {
    if (stream.locked) throw usageError("the stream has a reader already", "give one that nothing else reads");
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    cancel() {
      const closing = iterator.return?.();
      // A Node stream's iterator closes it only if it has started, and is not waiting.
      if (!(stream as Partial<Readable>).readableEnded) (stream as Partial<Readable>).destroy?.();
      return closing;
    },
  };
}

function streamSource(chunks: Chunks): ByteSource {
  return new ByteSource({
    async pull() {
      const { done, value } = await chunks.next().catch((error: unknown) => {
        throw ioError(error, "read the stream", UNNAMED);
      });
      if (done) return undefined;
      // A copy, since the stream may use its buffer again.
      if (isText(value) || isUint8Array(value)) return Buffer.from(value);
      throw usageError("the stream gives neither bytes nor text", "to write objects, use write or stringify");
    },
    close: () => void Promise.resolve(chunks.cancel()).catch(() => undefined),
  });
}

export function originOf(source: Source): Origin {
  if (isText(source)) return fileOrigin(source);
  if (source instanceof URL)
    return /^https?:$/.test(source.protocol)
      ? { input: source.href, file: inputName(source.href) }
      : fileOrigin(pathOfUrl(source));
  if (isFileHandle(source)) return handleOrigin(source);
  if (isUint8Array(source)) return { input: bytesInput(source) };
  if (isAnyArrayBuffer(source)) return { input: bytesInput(new Uint8Array(source)) };
  if (isObject(source) && (Symbol.asyncIterator in source || "getReader" in source)) {
    // A failure before the reading starts must not end the process. The first read reports it.
    (source as Partial<Readable>).on?.("error", () => undefined);
    return {
      input: { name: UNNAMED, open: () => streamSource(chunksOf(source as ReadableStream | AsyncIterable<unknown>)) },
      isSingleUse: true,
    };
  }
  if (isObject(source) && isText(source.text)) return { input: bytesInput(source.text), isText: true };
  throw usageError("this is not a source to read", "give a path, a URL, { text }, bytes, a FileHandle or a stream");
}
