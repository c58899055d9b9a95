// Tells whether an input has changed, without reading it.
import { statSync } from "node:fs";
import { isPath, type Input } from "./open-source.js";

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
  // A sheet, a table or a member of an archive may follow the file's name.
  for (const path of [input, input.replace(/^(.+?\.\w+):.+$/s, "$1")]) {
    const own = fingerprint(path);
    // SQLite's latest changes may be in its log alone.
    if (own) return [input, own, fingerprint(`${path}-wal`)].join();
  }
  return undefined;
}
