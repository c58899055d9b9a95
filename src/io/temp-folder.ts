import { randomUUID } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ioError, type CsvuError } from "../core/diagnostics/index.js";
import type { Workspace } from "../core/table/index.js";
import { onInterrupt } from "./cleanup.js";

export function tempFolderError(error: unknown): CsvuError {
  return ioError(error, "use the temporary folder", tmpdir(), "free some space there, or point TMPDIR elsewhere");
}

/** A private folder, for files that need a path. It is removed with the workspace. */
export function tempFolder(workspace: Workspace): string {
  // The name is chosen first, so that the folder never exists without a handler to remove it.
  const folder = join(tmpdir(), `csvu-${randomUUID()}`);
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3, retryDelay: 10 });
  const forget = onInterrupt(remove);
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    forget();
    throw tempFolderError(error);
  }
  workspace.own({
    dispose() {
      remove();
      forget();
    },
  });
  return folder;
}
