// File names made from cells. A cell never becomes a folder, a hidden file or an option.
import { extname } from "node:path";
import { withoutCompression } from "./extensions.js";

/** File systems allow 255 bytes; this leaves room for the text around the value. */
const MAX_BYTES = 180;

/** A cell as part of a file name. Spaces at its ends go, as they cannot be seen and Windows refuses them. */
export function safeName(value: string): string {
  let name = value.trim().replace(/[/\\:*?"<>|\p{Cc}]|^[.-]/gu, "_") || "_";
  if (Buffer.byteLength(name) > MAX_BYTES)
    name = new TextDecoder().decode(Buffer.from(name).subarray(0, MAX_BYTES), { stream: true }).trimEnd();
  return name;
}

/** A key that is equal for paths which differ only in case or Unicode form, as some file systems ignore both. */
export function foldedPath(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** The path from which `DistinctPaths` would have made this one: `a.pdf` for `a_2.pdf`. */
export function withoutSuffix(path: string): string {
  const plain = withoutCompression(path);
  return plain.replace(/_(?:[2-9]|[1-9]\d+)(?=(?:\.[^./]*)?$)/, "") + path.slice(plain.length);
}

/** Gives out paths that differ even on a file system that ignores case and Unicode form. */
export class DistinctPaths {
  private readonly lastSuffix = new Map<string, number>();

  /** The path, or if that is taken the same with `_2`, `_3`, … before its extension. */
  claim(path: string): string {
    const plain = withoutCompression(path);
    const extension = extname(plain) + path.slice(plain.length);
    let suffix = this.lastSuffix.get(foldedPath(path)) ?? 1;
    let claimed = path;
    while (this.lastSuffix.has(foldedPath(claimed)))
      claimed = `${path.slice(0, path.length - extension.length)}_${++suffix}${extension}`;
    this.lastSuffix.set(foldedPath(claimed), 1).set(foldedPath(path), suffix);
    return claimed;
  }
}
