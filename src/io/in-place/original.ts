import { closeSync, fstatSync, openSync, readSync, statSync, type BigIntStats } from "node:fs";
import { CsvuError, ioError, usageError, type Notes } from "../../core/diagnostics/index.js";
import { bytes } from "../../core/kernel/index.js";
import { TempFile } from "../../core/spill/index.js";
import { yieldToEventLoop, shouldYield } from "../cleanup.js";
import { compressionByContent, type Compression } from "../compression.js";
import { UTF8, type Codec } from "../encodings.js";
import { countLineEnds } from "../formats/csv/lines.js";
import type { EncodedText } from "../formats/csv/reader.js";
import type { RereadableFeed } from "../formats/csv/replay.js";
import { ByteSource } from "../input/byte-source.js";
import { archiveMember, unzipped } from "../input/open-source.js";
import { TextSource } from "../input/text-source.js";
import { fingerprint } from "../input/version.js";
import type { ReadOptions } from "../options.js";
import type { Text } from "../preview/line-window.js";

const CHUNK = 256 * 1024;
const RANDOM_READ = 2048;

/**
 * The file being edited, as UTF-8 with random access: the file itself, or a decoded copy. It is read through once
 * beforehand, because a late byte may decide the encoding in which the first edit must be written.
 */
export class Original implements EncodedText {
  codec: Codec = UTF8;
  bom = false;
  compression: Compression | undefined;
  size = 0;
  /** A last Ctrl-Z, which `size` does not count. */
  endMark = "";
  /** How far the reader has come. */
  position = 0;
  /** Holds the bytes from `windowOffset` on, after `load`. */
  window: Buffer = Buffer.alloc(0);
  windowOffset = 0;
  readonly stats: BigIntStats;
  private descriptor: number | undefined;
  private copy: TempFile | undefined;
  private filled = 0;

  constructor(
    private readonly path: string,
    private readonly name: string,
  ) {
    try {
      if (archiveMember(path) || !statSync(path).isFile())
        throw usageError(
          `--inplace needs an ordinary file, and ${name} is not one`,
          "leave out --inplace, and write a new file with -o",
        );
      this.descriptor = openSync(path, "r");
      this.stats = fstatSync(this.descriptor, { bigint: true });
    } catch (error) {
      throw ioError(error, "read", name);
    }
  }

  async decode(options: ReadOptions, notes: Notes): Promise<void> {
    this.compression = await compressionByContent(this.rawBytes());
    await this.withStored((stored) => this.decodeFrom(stored, options, notes));
  }

  private async withStored<T>(use: (stored: ByteSource) => Promise<T>): Promise<T> {
    const raw = this.rawBytes();
    try {
      return await use(await unzipped(raw, this.name));
    } finally {
      await raw.close();
    }
  }

  private async decodeFrom(stored: ByteSource, options: ReadOptions, notes: Notes): Promise<void> {
    const text = await TextSource.open(stored, this.name, options, notes);
    this.bom = text.bom;
    try {
      for await (const chunk of text) {
        if (this.compression || text.codec !== UTF8) (this.copy ?? this.startCopy()).append(chunk);
        this.size += chunk.length;
        if (shouldYield()) await yieldToEventLoop();
      }
    } catch (error) {
      if (error instanceof CsvuError && error.code === "parse") error.line ??= this.lastLine();
      throw error;
    }
    this.codec = text.codec;
    this.endMark = text.endMark;
    if (text.repaired || !(text.codec.reversible || (await this.withStored((again) => this.encodesBack(again))))) {
      const hint = "give the right --encoding, or leave out --inplace and write a copy with -o";
      throw new CsvuError(`its bytes would not all survive being read as ${text.codec.name}`, {
        code: "parse",
        file: this.name,
        hint,
      });
    }
  }

  /** For the reader, which may go over the rows again to add them up. */
  get file(): RereadableFeed["file"] {
    return { readAt: (offset, size) => this.slice(Math.min(offset, this.size), offset + size) };
  }

  /** The file's own bytes, with any BOM. */
  get stored(): Text {
    const size = Number(this.stats.size);
    const slice = (offset: number, end: number): Buffer => {
      const data = Buffer.allocUnsafe(Math.min(end, size) - offset);
      if (this.readFile(data, 0, data.length, offset) < data.length) throw this.changedMeanwhile();
      return data;
    };
    return { size, slice };
  }

  /** For the reader: the next bytes in order. */
  async fill(at: number, max: number): Promise<number> {
    const count = this.read(bytes, at, max, this.filled);
    this.filled += count;
    return count;
  }

  /** Brings at least `length` bytes from `offset` into the window, or all up to the end. Returns their index there. */
  load(offset: number, length: number): number {
    const windowEnd = this.windowOffset + this.window.length;
    if (offset < this.windowOffset || Math.min(offset + length, this.size) > windowEnd) {
      const isSequential = offset >= this.windowOffset - CHUNK && offset <= windowEnd;
      const wanted = Math.max(length, RANDOM_READ, isSequential ? Math.min(CHUNK, 2 * this.window.length) : 0);
      this.window = this.slice(offset, offset + wanted);
      this.windowOffset = offset;
    }
    return offset - this.windowOffset;
  }

  slice(offset: number, end: number): Buffer {
    const data = Buffer.allocUnsafe(Math.min(end, this.size) - offset);
    this.read(data, 0, data.length, offset);
    return data;
  }

  /** Throws if another program has written, replaced or removed the file since it was opened. */
  assertUnchanged(): void {
    const now = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    if (!now || fingerprint(now) !== fingerprint(this.stats)) throw this.changedMeanwhile();
  }

  dispose(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.copy?.dispose();
  }

  private changedMeanwhile(): CsvuError {
    const hint = "nothing was written; run the command again";
    return new CsvuError("another program changed the file during the edit", {
      code: "conflict",
      file: this.name,
      hint,
    });
  }

  private read(target: Uint8Array, at: number, max: number, offset: number): number {
    this.position = Math.max(this.position, Math.min(offset + max, this.size));
    if (this.copy) return this.copy.read(target, at, max, offset);
    const length = Math.min(max, this.size - offset);
    if (this.readFile(target, at, length, offset + (this.bom ? UTF8.bom.length : 0)) < length)
      throw this.changedMeanwhile();
    return length;
  }

  private readFile(target: Uint8Array, at: number, length: number, position: number): number {
    try {
      return readSync(this.descriptor!, target, at, length, position);
    } catch (error) {
      throw ioError(error, "read", this.name);
    }
  }

  private rawBytes(): ByteSource {
    let position = 0;
    return new ByteSource({
      pull: async () => {
        const chunk = Buffer.allocUnsafe(CHUNK);
        const count = this.readFile(chunk, 0, CHUNK, position);
        position += count;
        return count > 0 ? chunk.subarray(0, count) : undefined;
      },
    });
  }

  private startCopy(): TempFile {
    const copy = new TempFile();
    for (let offset = 0; offset < this.size; offset += CHUNK) copy.append(this.slice(offset, offset + CHUNK));
    return (this.copy = copy);
  }

  private lastLine(): number {
    let line = 1;
    for (let offset = 0; offset < this.size; offset += CHUNK) {
      // From one byte back, so that a CR LF on the border counts once.
      const data = this.slice(Math.max(0, offset - 1), offset + CHUNK);
      line += countLineEnds(data, 0, data.length) - (offset > 0 ? countLineEnds(data, 0, 1) : 0);
    }
    return line;
  }

  /** Some encodings have two codes for one character, and would write the other. */
  private async encodesBack(stored: ByteSource): Promise<boolean> {
    if (this.bom) await stored.skip(this.codec.bom.length);
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    for (let offset = 0; offset < this.size; offset += CHUNK) {
      const encoded = this.codec.encode(decoder.decode(this.slice(offset, offset + CHUNK), { stream: true }));
      if (!encoded?.equals(await stored.peek(encoded.length))) return false;
      await stored.skip(encoded.length);
    }
    await stored.skip(this.codec.encode(this.endMark)?.length ?? 0);
    return (await stored.next()) === undefined;
  }
}
