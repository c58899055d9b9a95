// Finds where a file really is, and names the temporary files beside it.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { systemCode } from "../../core/diagnostics/index.js";

/** The path with its symbolic links followed, even to a file that is not there yet. */
export function followLinks(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch (error) {
    if (systemCode(error) !== "ENOENT") throw error;
    const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : resolve(path);
  }
}

/** A hidden name in the same folder, short enough however long the file's name is. */
export function siblingName(
  path: string,
  ending: string = `${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`,
): string {
  return join(dirname(path), `.${[...basename(path)].slice(0, 48).join("")}.csvu-${ending}`);
}

/** Gives the same result for all paths to one file. The file need not exist yet, but its folder must. */
export function canonicalPath(path: string): string {
  const target = followLinks(path);
  return join(fs.realpathSync(dirname(target)), basename(target));
}

/** As `canonicalPath`, for a file whose folders may be yet to be made. */
export function futurePath(path: string): string {
  const target = followLinks(path);
  return fs.existsSync(target) ? target : join(futurePath(dirname(target)), basename(target));
}

export function syncFolder(folder: string): void {
  try {
    const descriptor = fs.openSync(folder, "r");
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    // Not every system can sync a folder, and the rename has happened in any case.
  }
}
