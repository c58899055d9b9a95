// File names made from cells. A cell never becomes a folder, a hidden file or an option.
import { extname } from "node:path";

/** File systems allow 255 bytes; this leaves room for what stands around the value. */
const MAX_BYTES = 180;

/** A cell as part of a file name. */
export function safeName(value: string): string {
  let name = value.replace(/[/\\:*?"<>|\p{Cc}]|^[.-]/gu, "_") || "_";
  if (Buffer.byteLength(name) > MAX_BYTES)
    name = new TextDecoder().decode(Buffer.from(name).subarray(0, MAX_BYTES), { stream: true });
  return name;
}

/** Gives out paths that differ even on a file system that ignores case and Unicode form. */
export class DistinctPaths {
  private readonly lastSuffix = new Map<string, number>();

  /** The path, or if that is taken the same with `_2`, `_3`, … before its extension. */
  claim(path: string): string {
    const keyOf = (candidate: string): string => candidate.normalize("NFC").toLowerCase();
    const zipped = /\.gz$/i.exec(path)?.[0] ?? "";
    const extension = extname(path.slice(0, path.length - zipped.length)) + zipped;
    let suffix = this.lastSuffix.get(keyOf(path)) ?? 1;
    let claimed = path;
    while (this.lastSuffix.has(keyOf(claimed)))
      claimed = `${path.slice(0, path.length - extension.length)}_${++suffix}${extension}`;
    this.lastSuffix.set(keyOf(claimed), 1).set(keyOf(path), suffix);
    return claimed;
  }
}
