// Tells whether an input has changed, without reading it.
import { statSync } from "node:fs";
import { fileOf, isPath, type Input } from "./open-source.js";

function fingerprint(path: string): string | undefined {
  try {
    const { dev, ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [dev, ino, size, mtimeNs, ctimeNs].join();
  } catch {
    // Opening the file gives the error that says why.
    return undefined;
  }
}

/** A download counts as unchanged. */
export function versionOf(input: Input): string | undefined {
  if (!isPath(input)) return typeof input === "string" ? input : undefined;
  const file = fileOf(input);
  const own = fingerprint(file);
  // SQLite's latest changes may be in its log alone.
  return own && [input, own, fingerprint(`${file}-wal`)].join();
}
