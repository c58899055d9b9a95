// A journal and its table are two files, and no system call changes both. So an edit takes these steps:
//
//   1. It writes a marker beside the journal: the journal's length, and a new name beside the table.
//   2. It moves the new table to that name.
//   3. It appends its line.
//   4. It renames the new table onto the old one.
//   5. It removes the marker.
//
// Step 4 decides for both files. While the name in the marker exists, the edit has not happened, and whatever lies
// past that length does not count. This holds whatever is done to the table afterwards.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { systemCode } from "../../../core/diagnostics/index.js";
import { siblingName, syncFolder } from "../../output/paths.js";

interface Pending {
  readonly length: number;
  /** The path of the new table. In the marker it starts from the journal's folder, which may be moved. */
  readonly table: string;
}

function markerOf(journal: string): string {
  // Long names are cut short, and two journals must not share a marker.
  const digest = createHash("sha256").update(basename(journal)).digest("hex");
  return siblingName(journal, `pending-${digest.slice(0, 8)}`);
}

/** Opens a file, changes it, and syncs the change to the disk. */
export function changeDurably(path: string, flags: string, change: (descriptor: number) => void): void {
  const descriptor = fs.openSync(path, flags);
  try {
    change(descriptor);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function markPending(journal: string, { length, table }: Pending): void {
  const text = JSON.stringify({ length, table: relative(dirname(journal), table) });
  changeDurably(markerOf(journal), "wx", (descriptor) => fs.writeFileSync(descriptor, text));
  syncFolder(dirname(journal));
}

/** The edit that has begun on this journal, but has not replaced its table. */
export function pendingEdit(journal: string): Pending | undefined {
  try {
    const { length, table } = JSON.parse(fs.readFileSync(markerOf(journal), "utf8")) as Pending;
    // A marker can only cause one of csvu's own temporary files to be removed.
    if (!Number.isSafeInteger(length) || length < 0 || !/\.csvu-\d+-\w*\.tmp$/.test(table)) return undefined;
    const path = resolve(dirname(journal), table);
    return fs.statSync(path, { throwIfNoEntry: false }) && { length, table: path };
  } catch (error) {
    // A marker that was cut short has no line after it.
    if (error instanceof SyntaxError || systemCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Under the journal's lock: undoes a pending edit, and removes the marker. It is safe to kill at any point. */
export function resolvePending(journal: string): void {
  const pending = pendingEdit(journal);
  if (pending) {
    if ((fs.statSync(journal, { throwIfNoEntry: false })?.size ?? 0) > pending.length)
      changeDurably(journal, "r+", (descriptor) => fs.ftruncateSync(descriptor, pending.length));
    fs.rmSync(pending.table);
  }
  fs.rmSync(markerOf(journal), { force: true });
}
