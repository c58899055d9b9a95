import { existsSync, renameSync, rmSync } from "node:fs";
import { ioError } from "../../core/diagnostics/index.js";
import { linkOrCopy } from "./access.js";
import { siblingName } from "./paths.js";

/** Keeps a file that is about to be replaced under a second name. An older backup is replaced whole or not at all. */
export function backUp(path: string, backup: string): void {
  const temporary = siblingName(backup);
  try {
    linkOrCopy(path, temporary);
    renameSync(temporary, backup);
  } catch (error) {
    throw ioError(error, "write the backup", backup);
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}
