// The kinds of compression. Node has gzip, and the others are left to the system's programs of those names.
import type { ByteSource } from "./input/byte-source.js";

export interface Compression {
  readonly name: "gzip" | "zstd" | "xz" | "bzip2";
  readonly ending: RegExp;
  readonly mediaType: string;
  /** Matches the first three bytes. Only then are more waited for, which matters in a slow pipe. */
  readonly start: RegExp;
  /** Matches the first ten bytes, where three could also begin a text. */
  readonly signature?: RegExp;
}

const COMPRESSIONS: readonly Compression[] = [
  { name: "gzip", ending: /\.gz$/i, mediaType: "application/gzip", start: /^\x1f\x8b\x08/ },
  {
    name: "zstd",
    ending: /\.zstd?$/i,
    mediaType: "application/zstd",
    // pzstd starts with a skippable frame.
    start: /^(\(\xb5\/|[P-_]\*M)/,
    signature: /^(\(\xb5\/\xfd|.\*M\x18)/,
  },
  { name: "xz", ending: /\.xz$/i, mediaType: "application/x-xz", start: /^\xfd7z/, signature: /^\xfd7zXZ\0/ },
  {
    name: "bzip2",
    ending: /\.bz2$/i,
    mediaType: "application/x-bzip2",
    start: /^BZh/,
    signature: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/,
  },
];

export function compressionByName(path: string): Compression | undefined {
  return COMPRESSIONS.find(({ ending }) => ending.test(path));
}

export async function compressionByContent(source: ByteSource): Promise<Compression | undefined> {
  const first = (await source.peek(3)).toString("latin1");
  const found = COMPRESSIONS.find(({ start }) => start.test(first));
  return !found?.signature || found.signature.test((await source.peek(10)).toString("latin1")) ? found : undefined;
}
