// Tells whether an input has changed, without reading it.
import { statSync, type BigIntStats } from "node:fs";
import { fileOf, isPath, type Input } from "./open-source.js";

export function fingerprint({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [dev, ino, size, mtimeNs, ctimeNs].join();
}

function fingerprintAt(path: string): string | undefined {
  try {
    return fingerprint(statSync(path, { bigint: true }));
  } catch {
    // Opening the file gives the error that says why.
    return undefined;
  }
}

/** A download counts as unchanged. */
export function versionOf(input: Input): string | undefined {
  if (!isPath(input)) return typeof input === "string" ? input : undefined;
  const file = fileOf(input);
  const own = fingerprintAt(file);
  // SQLite's latest changes may be in its log alone.
  return own && [input, own, fingerprintAt(`${file}-wal`)].join();
}
