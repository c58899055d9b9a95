// The temporary folder that engines run in. It has symbolic links to the files beside the template, so that a
// document's relative paths work and nothing is written among the user's files.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { ioError, systemCode } from "../../../core/diagnostics/index.js";

/** How many parent folders the paths in a text go up: 2 for `../../logo.png`. */
export function parentDepthOf(text: string): number {
  let most = 0;
  for (const [steps] of text.matchAll(/(?:\.\.\/)+/g)) most = Math.max(most, steps.length / 3);
  return most;
}

/** A `../` may be ordinary text, so a parent folder that the user cannot read is not an error. */
function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (systemCode(error) === "EACCES") return [];
    throw error;
  }
}

/** Links the entries of `folder` and of `depth` parent folders under `top`. Returns the mirror of `folder`. */
function mirror(folder: string, depth: number, top: string): string {
  const parent = dirname(folder);
  const mirrored = depth > 0 && parent !== folder ? join(mirror(parent, depth - 1, top), basename(folder)) : top;
  if (fs.lstatSync(mirrored, { throwIfNoEntry: false })) fs.unlinkSync(mirrored);
  fs.mkdirSync(mirrored);
  for (const name of entriesOf(folder)) fs.symlinkSync(join(folder, name), join(mirrored, name));
  return mirrored;
}

export class EngineFolder {
  readonly root: string;
  private readonly mirrors = new Map<number, string>();

  constructor(private readonly folder: string) {
    try {
      this.root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "csvu-")));
    } catch (error) {
      throw ioError(error, "make a temporary folder", tmpdir(), "set TMPDIR to another folder");
    }
  }

  /** The mirror of the template's folder, for a document whose paths go up `depth` folders. */
  workFolder(depth: number): string {
    let mirrored = this.mirrors.get(depth);
    try {
      mirrored ??= mirror(fs.realpathSync(this.folder), depth, join(this.root, `files-${depth}`));
    } catch (error) {
      throw ioError(error, "link the files beside the template", this.folder);
    }
    this.mirrors.set(depth, mirrored);
    return mirrored;
  }

  /** Links are removed, never followed. An engine that was just killed may add a last file, hence the retries. */
  remove(): void {
    for (let tries = 0; tries < 5; tries++) {
      try {
        return fs.rmSync(this.root, { recursive: true, force: true });
      } catch {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      }
    }
  }
}
