// Text encodings. Inside csvu all text is UTF-8; a codec converts at the edges and never substitutes a character.
import { CsvuError, quoted, usageError } from "../core/diagnostics/index.js";

export interface Decoder {
  /** Text, with U+FFFD or a lone surrogate where the bytes were invalid. Undefined stands for the end. */
  decode(chunk: Buffer | undefined): string;
}

export interface Codec {
  readonly name: string;
  /** Empty for an encoding that has none. */
  readonly bom: Buffer;
  /** Matches what `decode` gives for invalid bytes. */
  readonly invalid?: RegExp;
  /** Whether decoding and encoding again is known to give the same bytes. */
  readonly reversible: boolean;
  decoder(): Decoder;
  /** Undefined if the encoding lacks a character. */
  encode(text: string): Buffer | undefined;
}

const NO_BOM = Buffer.alloc(0);
const LONE_SURROGATE = /[\ud800-\udfff]/u;

export const UTF8: Codec = {
  name: "utf-8",
  bom: Buffer.of(0xef, 0xbb, 0xbf),
  reversible: true,
  decoder() {
    const decoder = new TextDecoder();
    return { decode: (chunk) => decoder.decode(chunk, { stream: chunk !== undefined }) };
  },
  encode: (text) => Buffer.from(text),
};

function utf16(name: string, bigEndian: boolean): Codec {
  const ordered = (data: Buffer): Buffer => (bigEndian ? data.swap16() : data);
  return {
    name,
    bom: ordered(Buffer.of(0xff, 0xfe)),
    invalid: LONE_SURROGATE,
    reversible: true,
    decoder() {
      let held = Buffer.alloc(0);
      return {
        decode(chunk) {
          if (!chunk) return held.length > 0 ? "\ud800" : "";
          const data = Buffer.concat([held, chunk]);
          let end = data.length & ~1;
          if (end > 0 && (data[end - (bigEndian ? 2 : 1)]! & 0xfc) === 0xd8) end -= 2;
          held = data.subarray(end);
          return ordered(data.subarray(0, end)).toString("utf16le");
        },
      };
    },
    encode: (text) => ordered(Buffer.from(text, "utf16le")),
  };
}

export const UTF16LE = utf16("utf-16le", false);
export const UTF16BE = utf16("utf-16be", true);

// Bytes 0x80 to 0x9f. Node gets these wrong and iconv-lite loses the five unassigned ones, which stand for themselves.
const HIGH_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export const WINDOWS_1252: Codec = {
  name: "windows-1252",
  bom: NO_BOM,
  reversible: true,
  decoder: () => ({
    decode: (chunk) =>
      chunk?.toString("latin1").replace(/[\x80-\x9f]/g, (char) => HIGH_1252[char.charCodeAt(0) - 0x80]!) ?? "",
  }),
  encode(text) {
    let complete = true;
    const latin1 = text.replace(/[\x80-\x9f\u0100-\uffff]/g, (char) => {
      const index = HIGH_1252.indexOf(char);
      if (index < 0) complete = false;
      return String.fromCharCode(0x80 + index);
    });
    return complete ? Buffer.from(latin1, "latin1") : undefined;
  },
};

const BUILT_IN = new Map([
  ["utf8", UTF8],
  ["utf8sig", UTF8],
  ["utf16", UTF16LE],
  ["utf16le", UTF16LE],
  ["utf16be", UTF16BE],
  ["windows1252", WINDOWS_1252],
  ["cp1252", WINDOWS_1252],
]);

export function plainEncodingName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

export async function codecNamed(name: string, flag: string): Promise<Codec> {
  const builtIn = BUILT_IN.get(plainEncodingName(name));
  if (builtIn) return builtIn;
  const { default: iconv } = await import("iconv-lite");
  const known: boolean = iconv.encodingExists(name) && !/^(base64|hex)$/i.test(name);
  if (!known)
    throw usageError(
      `${flag} ${quoted(name)} is not a known encoding`,
      "name one such as utf-8, windows-1250 or shift_jis",
    );
  // Only an encoding of all Unicode has U+FFFD. For the others iconv-lite writes a byte that has no character.
  const isUnicode = iconv.decode(iconv.encode("\u{10000}", name), name) === "\u{10000}";
  const encode = (text: string): Buffer | undefined => {
    if (!isUnicode && text.includes("\ufffd")) return undefined;
    // iconv-lite writes ? for a character that the encoding lacks.
    const encoded = iconv.encode(text, name, { addBOM: false });
    return iconv.decode(encoded, name, { stripBOM: false }) === text ? encoded : undefined;
  };
  return {
    name: name.toLowerCase(),
    bom: encode("\ufeff") ?? NO_BOM,
    invalid: /\ufffd/,
    reversible: false,
    decoder() {
      const decoder = iconv.getDecoder(name, { stripBOM: false });
      return { decode: (chunk) => (chunk ? decoder.write(chunk) : (decoder.end() ?? "")) };
    },
    encode,
  };
}

export function encodeOrThrow(codec: Codec, text: string): Buffer {
  const encoded = codec.encode(text);
  if (encoded) return encoded;
  const missing = [...text].find((char) => !codec.encode(char)) ?? text;
  throw new CsvuError(`${codec.name} has no ${quoted(missing)}`, {
    hint: "give --output-encoding utf-8, or replace the character",
  });
}
