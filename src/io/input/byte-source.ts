// Reads the bytes of a file, a pipe or any other source, with look-ahead.
import { close, closeSync, fstat, fstatSync, read, readSync, type BigIntStats } from "node:fs";
import { promisify } from "node:util";
import { CsvuError, ioError, systemCode } from "../../core/diagnostics/index.js";
import { bytes } from "../../core/kernel/index.js";
import { catchesSignals } from "../cleanup.js";
import { MAYBE_PIPE } from "../stats.js";
import { watcher } from "../watcher.js";

const CHUNK = 128 * 1024;
const SMALL_CHUNK = 8 * 1024;

/** Where bytes come from. */
export interface ByteFeed {
  /** The size, if this is a regular file. */
  readonly size?: number | undefined;
  /** The encoding that a server named. */
  readonly charset?: string | undefined;
  /** Undefined at the end. The caller may keep the chunk. */
  pull(): Promise<Buffer | undefined>;
  /** Reads straight into the heap, and returns undefined if that is not possible right now. */
  pullInto?(at: number, max: number): number | undefined;
  /** Set only for a regular file. */
  readonly file?: RandomAccess | undefined;
  close?(): void | Promise<void>;
}

export interface RandomAccess {
  /** The name under which it was opened, for a library that must open it again. */
  readonly path?: string | undefined;
  /** The next read starts here. */
  seek(offset: number): void;
  /** Does not change where the next read starts. */
  readAt(offset: number, size: number): Buffer;
}

/** The bytes of an input, which can be looked at before they are consumed. */
export class ByteSource implements AsyncIterable<Buffer> {
  /** The offset that the feed has reached. */
  position = 0;
  private readonly returned: Buffer[] = [];
  private readonly dependents: Pick<ByteFeed, "close">[] = [];
  private ended = false;
  private closed = false;

  constructor(private readonly feed: ByteFeed) {}

  get size(): number | undefined {
    return this.feed.size;
  }

  get charset(): string | undefined {
    return this.feed.charset;
  }

  static of(chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>, charset?: string): ByteSource {
    const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    return new ByteSource({
      charset,
      async pull() {
        const { done, value } = await iterator.next();
        if (done) return undefined;
        return typeof value === "string"
          ? Buffer.from(value)
          : Buffer.from(value.buffer, value.byteOffset, value.length);
      },
      // Not awaited: an iterator that is waiting for data would never answer.
      close: () => void Promise.resolve(iterator.return?.()).catch(() => undefined),
    });
  }

  async next(): Promise<Buffer | undefined> {
    if (this.returned.length > 0) return this.returned.pop();
    while (!this.ended) {
      const chunk = await this.feed.pull();
      this.advance(chunk?.length ?? 0);
      if (!chunk) this.ended = true;
      else if (chunk.length > 0) return chunk;
    }
    return undefined;
  }

  /** Puts bytes back, to be read next. */
  unread(chunk: Buffer): void {
    if (chunk.length > 0) this.returned.push(chunk);
  }

  /** The next `size` bytes, or all that are left, without consuming them. */
  async peek(size: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let length = 0, chunk; length < size && (chunk = await this.next()); length += chunk.length)
      chunks.push(chunk);
    const joined = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    this.unread(joined);
    return joined.subarray(0, size);
  }

  async skip(size: number): Promise<void> {
    await this.peek(size);
    this.unread(this.returned.pop()?.subarray(size) ?? Buffer.alloc(0));
  }

  get file(): RandomAccess | undefined {
    return this.feed.file;
  }

  /** Works only if `file` is set. */
  seek(offset: number): void {
    this.position = offset;
    this.returned.length = 0;
    this.ended = false;
    this.feed.file!.seek(offset);
  }

  /** Reads up to `max` bytes into the heap, and returns how many: 0 at the end. */
  async fill(at: number, max: number): Promise<number> {
    const count = this.returned.length === 0 && !this.ended ? this.feed.pullInto?.(at, max) : undefined;
    if (count !== undefined) {
      this.advance(count);
      this.ended = count === 0;
      return count;
    }
    const chunk = await this.next();
    if (!chunk) return 0;
    this.unread(chunk.subarray(max));
    return chunk.copy(bytes, at, 0, max);
  }

  async readAll(): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    for (let chunk; (chunk = await this.next());) yield chunk;
  }

  /** Ties something that reads this source to it, so that it ends when the source is closed. */
  closeFirst(dependent: Pick<ByteFeed, "close">): void {
    this.dependents.push(dependent);
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = this.ended = true;
    for (const dependent of this.dependents) await dependent.close?.();
    await this.feed.close?.();
  }

  private advance(count: number): void {
    this.position += count;
    watcher?.tick();
  }
}

export function shrankError(file: string): CsvuError {
  const hint = "run the command again when no other program is writing it";
  return new CsvuError("the file became shorter while it was read", { code: "io", file, hint });
}

/** Reads an open file, pipe or terminal, and closes it unless it is stdin. */
export function descriptorFeed(
  descriptor: number,
  name: string,
  blocking: boolean,
  [stats, stdout]: readonly [BigIntStats, BigIntStats] = [fstatSync(descriptor, MAYBE_PIPE), fstatSync(1, MAYBE_PIPE)],
): ByteFeed {
  const isFile = stats.isFile();
  // With `>> FILE`, reading on past the old end would copy the output again until the disk is full.
  let left = isFile && stats.dev === stdout.dev && stats.ino === stdout.ino ? Number(stats.size) : Infinity;
  // On macOS, a file opened as /dev/stdin or /dev/fd/N shares its offset with every other reader of that descriptor.
  let position = isFile && descriptor !== 0 ? 0 : null;
  const checkSize = (now: BigIntStats): void => {
    if (now.size < stats.size) throw shrankError(name);
  };
  const taken = (count: number): number => {
    if (position !== null) position += count;
    left -= count;
    return count;
  };
  const readNow = (target: Uint8Array, at: number, max: number): number | undefined => {
    if (!blocking || (!isFile && catchesSignals())) return undefined;
    try {
      const count = readSync(descriptor, target, at, Math.min(max, left), position);
      if (count === 0 && isFile) checkSize(fstatSync(descriptor, MAYBE_PIPE));
      return taken(count);
    } catch (error) {
      return afterFailure(error);
    }
  };
  const afterFailure = (error: unknown): number | undefined => {
    // A pipe that another program made non-blocking has nothing yet; Windows reports a pipe's end as an error.
    if (systemCode(error) === "EAGAIN") return undefined;
    if (systemCode(error) === "EOF") return 0;
    throw ioError(error, "read", name);
  };
  const readLater = async (target: Buffer): Promise<number | undefined> => {
    try {
      const { bytesRead } = await promisify(read)(descriptor, target, 0, Math.min(target.length, left), position);
      if (bytesRead === 0 && isFile) checkSize(await promisify(fstat)(descriptor, MAYBE_PIPE));
      return taken(bytesRead);
    } catch (error) {
      return afterFailure(error);
    }
  };
  const file: RandomAccess = {
    path: descriptor === 0 ? undefined : name,
    seek: (offset) => void (position = offset),
    readAt(offset, size) {
      const data = Buffer.allocUnsafe(size);
      try {
        return data.subarray(0, readSync(descriptor, data, 0, size, offset));
      } catch (error) {
        throw ioError(error, "read", name);
      }
    },
  };
  // Thousands of small files would otherwise leave a large buffer each to the garbage collector.
  const chunkSize = isFile && stats.size < SMALL_CHUNK ? SMALL_CHUNK : CHUNK;
  return {
    size: isFile ? Number(stats.size) : undefined,
    file: isFile && left === Infinity ? file : undefined,
    async pull() {
      const chunk = Buffer.allocUnsafe(chunkSize);
      for (let wait = 0; ; wait = Math.min(wait + 1, 50)) {
        const count = readNow(chunk, 0, chunkSize) ?? (await readLater(chunk));
        if (count !== undefined) return count > 0 ? chunk.subarray(0, count) : undefined;
        await new Promise((resolve) => setTimeout(resolve, wait));
      }
    },
    pullInto: (at, max) => readNow(bytes, at, max),
    async close() {
      if (descriptor !== 0) await (blocking ? closeSync : promisify(close))(descriptor);
    },
  };
}
