import { isAscii, isUtf8 } from "node:buffer";
import { CsvuError, type Notes } from "../../core/diagnostics/index.js";
import { Region, bytes } from "../../core/kernel/index.js";
import { UTF8, WINDOWS_1252, codecNamed, plainEncodingName, type Codec, type Decoder } from "../encodings.js";
import type { ReadOptions } from "../options.js";
import { ByteSource, type RandomAccess } from "./byte-source.js";
import {
  PARQUET,
  DETECTION_WINDOW,
  characterLength,
  codecOfBom,
  hasManyControls,
  isMostlyUtf8,
  knownBinary,
  unfinishedTail,
  utf16WithoutBom,
} from "./detect-encoding.js";

type TextOptions = Pick<ReadOptions, "encoding" | "strict" | "lenient">;

const CHUNK = 128 * 1024;
/** Text in another encoding may start with a few characters that are UTF-8 by chance, but not with this many bytes. */
const UTF8_PROOF = 64;
const CTRL_Z = 0x1a;

/** How many of the last bytes are Ctrl-Z, with which DOS programs end a file. */
function ctrlZTail(start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] === CTRL_Z) at--;
  return end - at;
}

function firstBeyondAscii(data: Buffer): number {
  return data.findIndex((byte) => byte > 0x7f);
}

/**
 * An input as valid UTF-8, in whole characters and without its BOM or a last Ctrl-Z. At invalid bytes it first delivers the text before
 * them, then throws an error that lacks only the line.
 */
export class TextSource implements AsyncIterable<Buffer> {
  /** Whether `--lenient` replaced invalid bytes. */
  repaired = false;
  /** The Ctrl-Z that was left out at the end, once reading has come that far. */
  endMark = "";
  private decoded: ByteSource | undefined;
  /** True until a character beyond ASCII has shown that the text is UTF-8. */
  mayBeLegacy: boolean;

  private constructor(
    private readonly source: ByteSource,
    private readonly name: string,
    private readonly options: TextOptions,
    private readonly notes: Notes,
    /** May change from UTF-8 to another during reading. */
    public codec: Codec,
    readonly bom: boolean,
  ) {
    this.mayBeLegacy = options.encoding === undefined && !options.strict && !bom;
    if (codec !== UTF8) this.decodeAs(codec);
  }

  static async open(source: ByteSource, name: string, options: TextOptions, notes: Notes): Promise<TextSource> {
    const window = await source.peek(DETECTION_WINDOW);
    const marked = await codecOfBom(window);
    let codec = UTF8;
    let declared: Codec | undefined;
    if (options.encoding !== undefined) {
      const leavesOrderOpen = /^utf(16|32)$/.test(plainEncodingName(options.encoding));
      codec = leavesOrderOpen && marked ? marked : await codecNamed(options.encoding, "--encoding");
    } else {
      if (source.charset !== undefined && !marked)
        declared = await (await import("./declared-encoding.js")).declaredCodec(source.charset, window, name, notes);
      codec = declared ?? (options.strict ? UTF8 : (marked ?? utf16WithoutBom(window) ?? UTF8));
    }
    const isNarrow = !marked && codec.encode(",")?.length === 1;
    const looksLike = knownBinary(window) ?? (isNarrow && hasManyControls(window) ? "binary data" : undefined);
    if (looksLike) {
      const format = looksLike === PARQUET ? "parquet" : looksLike.includes("SQLite") && "sqlite";
      const hint = format ? `give --from ${format}` : "unpack it or export the table as CSV";
      const message = `this looks like ${looksLike}, not a table in text`;
      if (!options.lenient) throw new CsvuError(message, { code: "parse", file: name, hint });
      notes.warn(message, { file: name });
    }
    const bom = codec.bom.length > 0 && codec.bom.equals(window.subarray(0, codec.bom.length));
    if (marked && !bom && options.encoding !== undefined) {
      notes.warn(`the byte order mark says ${marked.name}, but --encoding says ${codec.name}`, { file: name });
    }
    if (bom) await source.skip(codec.bom.length);
    const given = declared ? { ...options, encoding: declared.name } : options;
    const text = new TextSource(source, name, given, notes, codec, bom);
    if (text.mayBeLegacy && codec === UTF8 && !isMostlyUtf8(window)) {
      // The sample reaches as far past the first such byte as it does when that comes late.
      await text.decodeAsLegacy(await source.peek(firstBeyondAscii(window) + DETECTION_WINDOW));
    } else if (!isAscii(window.subarray(0, DETECTION_WINDOW - UTF8_PROOF))) text.mayBeLegacy = false;
    return text;
  }

  /** The file, as long as its bytes need no decoding. Offsets leave out the BOM. */
  get file(): RandomAccess | undefined {
    const { source } = this;
    const { file } = source;
    const start = this.bom ? this.codec.bom.length : 0;
    if (!file || this.decoded) return undefined;
    return {
      seek: (offset) => source.seek(start + offset),
      readAt: (offset, size) => file.readAt(start + offset, size),
    };
  }

  /** Reads into the heap, which must have room for at least 8 bytes, and returns how many: 0 at the end. */
  async fill(at: number, max: number): Promise<number> {
    const source = this.decoded ?? this.source;
    let end = at;
    let isLast = true;
    for (let count; (count = await source.fill(end, max - (end - at))) > 0;) {
      end += count;
      const tail = unfinishedTail(bytes, at, end) || ctrlZTail(at, end);
      if (tail === end - at) continue;
      source.unread(Buffer.from(bytes.subarray(end - tail, end)));
      end -= tail;
      isLast = false;
      break;
    }
    const isEndMark = isLast && end > at && end - at < max && ctrlZTail(at, end) === end - at;
    if (isEndMark && !this.options.strict) return this.skipEndMark(end - at);
    const data = bytes.subarray(at, end);
    if (this.decoded || (this.mayBeLegacy && isAscii(data))) return data.length;
    if (this.mayBeLegacy) return this.fillUpToDecision(at, max, data);
    return isUtf8(data) ? data.length : this.fillUpToInvalid(at, data);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    const region = new Region();
    try {
      region.reserve(CHUNK);
      for (let count; (count = await this.fill(region.at, CHUNK)) > 0;) {
        yield Buffer.from(bytes.subarray(region.at, region.at + count));
      }
    } finally {
      region.dispose();
    }
  }

  private skipEndMark(length: number): number {
    if (!this.endMark)
      this.notes.note("a Ctrl-Z, with which DOS programs end a file, was skipped", { file: this.name });
    this.endMark = "\x1a".repeat(length);
    return 0;
  }

  /** Delivers the ASCII, then decides on the encoding from the bytes that follow, however they arrive. */
  private async fillUpToDecision(at: number, max: number, data: Buffer): Promise<number> {
    const ascii = firstBeyondAscii(data);
    this.source.unread(Buffer.from(data.subarray(ascii)));
    if (ascii > 0) return ascii;
    this.mayBeLegacy = false;
    const start = await this.source.peek(UTF8_PROOF);
    const end = start.length - (start.length === UTF8_PROOF ? unfinishedTail(start, 0, start.length) : 0);
    if (!isUtf8(start.subarray(0, end))) {
      const window = await this.source.peek(DETECTION_WINDOW);
      if (!isMostlyUtf8(window)) await this.decodeAsLegacy(window);
    }
    return this.fill(at, max);
  }

  private fillUpToInvalid(at: number, data: Buffer): number {
    let valid = 0;
    for (let length; valid < data.length && (length = characterLength(data, valid, data.length)) > 0;) valid += length;
    if (valid > 0) {
      this.source.unread(Buffer.from(data.subarray(valid)));
      return valid;
    }
    if (!this.options.lenient) throw this.invalidBytes();
    this.source.unread(Buffer.from(data.subarray(1)));
    this.repair("bytes that are not UTF-8 were read as Windows-1252");
    return bytes.write(WINDOWS_1252.decoder().decode(data.subarray(0, 1)), at);
  }

  private async decodeAsLegacy(sample: Buffer): Promise<void> {
    this.decodeAs(await (await import("./legacy-encoding.js")).legacyCodec(sample));
    const name = this.codec.name.toUpperCase().replace("WINDOWS", "Windows");
    this.notes.note(`the text is not UTF-8 and was read as ${name}; --encoding names another`, { file: this.name });
  }

  private decodeAs(codec: Codec): void {
    this.codec = codec;
    this.decoded = ByteSource.of(this.decode(codec.decoder(), codec.invalid));
  }

  private async *decode(decoder: Decoder, invalid: RegExp | undefined): AsyncGenerator<string> {
    for (let ended = false; !ended;) {
      const chunk = await this.source.next();
      ended = !chunk;
      const text = decoder.decode(chunk);
      const invalidAt = invalid ? text.search(invalid) : -1;
      if (invalidAt >= 0 && !this.options.lenient) {
        yield text.slice(0, invalidAt);
        throw this.invalidBytes();
      }
      // This warns only once, since a count of chunks would depend on how the bytes arrive.
      if (invalidAt >= 0 && !this.repaired) this.repair(`bytes that are not ${this.codec.name} were replaced`);
      yield text;
    }
  }

  private repair(message: string): void {
    this.repaired = true;
    this.notes.warn(`${message}; --encoding names the right one`, { file: this.name });
  }

  private invalidBytes(): CsvuError {
    const hint = "give the file's encoding with --encoding, or correct the line if encodings are mixed";
    return new CsvuError(`bytes that are not ${this.codec.name.toUpperCase()}`, {
      code: "parse",
      file: this.name,
      hint,
    });
  }
}
