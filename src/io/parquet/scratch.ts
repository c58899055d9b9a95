import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ioError, type CsvuError, type Workspace } from "../../table/index.js";
import { onInterrupt } from "../cleanup.js";

export function scratchError(error: unknown): CsvuError {
  return ioError(error, "use the temporary folder", tmpdir(), "free some space there, or point TMPDIR elsewhere");
}

/** A path for DuckDB, which takes Parquet only as a file. It is removed with the workspace. */
export function scratchFile(workspace: Workspace): string {
  try {
    const folder = mkdtempSync(join(tmpdir(), "csvu-"));
    const remove = (): void => rmSync(folder, { recursive: true, force: true });
    const forget = onInterrupt(remove);
    workspace.own({
      dispose() {
        remove();
        forget();
      },
    });
    return join(folder, "table.parquet");
  } catch (error) {
    throw scratchError(error);
  }
}
