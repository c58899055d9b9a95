import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { ioError } from "../../core/diagnostics/index.js";
import { splitPart } from "../formats/registry.js";
import { canonicalPath, siblingName } from "../output/paths.js";
import { lockFile, type Lock } from "./lock.js";

/** The file that a table is in. All sheets of a workbook share its lock. */
export function resolvedPath(name: string): string {
  try {
    return canonicalPath(splitPart(name)?.file ?? name);
  } catch (error) {
    throw ioError(error, "read", name);
  }
}

/** The locks of files that change together. Whatever happens, call `release`. */
export class LockSet {
  private readonly locks = new Map<string, Lock>();

  /** Takes the locks in one order, so that two runs never wait for each other. Long names may share a lock. */
  async take(names: readonly string[]): Promise<void> {
    const byLock = new Map(names.map((name) => [siblingName(resolvedPath(name), "lock"), name]));
    for (const key of [...byLock.keys()].sort()) {
      const name = byLock.get(key)!;
      this.locks.set(key, await lockFile(resolvedPath(name), name));
    }
  }

  /** A file's share of its lock, which the set still holds. */
  of(name: string): Lock {
    const { scratch } = this.locks.get(siblingName(resolvedPath(name), "lock"))!;
    return { scratch: mkdtempSync(join(scratch, "file-")), release() {} };
  }

  release(): void {
    for (const lock of this.locks.values()) lock.release();
    this.locks.clear();
  }
}
