import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Os from "node:os";
import { join } from "node:path";
import { ioError, type CsvuError } from "../diagnostics/index.js";
import { uninterrupted } from "../table/blocking-work.js";

/** Most runs never spill, so they do not load `node:os`. */
function tmpdir(): string {
  return (createRequire(import.meta.url)("node:os") as typeof Os).tmpdir();
}

function spillError(error: unknown): CsvuError {
  const hint = "free some space there, point TMPDIR at another folder, or raise --memory";
  return ioError(error, "use the temporary folder", tmpdir(), hint);
}

/** A file that is unlinked as soon as it is open, so that nothing is left however the process ends. */
export class TempFile {
  size = 0;
  private descriptor: number | undefined;

  /** Returns where the data starts in the file. */
  append(data: Uint8Array): number {
    const position = this.size;
    this.write(data, position);
    return position;
  }

  write(data: Uint8Array, position: number): void {
    try {
      const descriptor = (this.descriptor ??= create());
      for (let done = 0; done < data.length;)
        done += writeSync(descriptor, data, done, data.length - done, position + done);
    } catch (error) {
      throw spillError(error);
    }
    this.size = Math.max(this.size, position + data.length);
  }

  /** Returns how many bytes there were, which is less than asked only at the end of the file. */
  read(target: Uint8Array, at: number, length: number, position: number): number {
    const wanted = Math.max(0, Math.min(length, this.size - position));
    try {
      for (let done = 0; done < wanted;) {
        const count = readSync(this.descriptor!, target, at + done, wanted - done, position + done);
        if (count === 0) throw new Error("a temporary file was cut short");
        done += count;
      }
    } catch (error) {
      throw spillError(error);
    }
    return wanted;
  }

  dispose(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.size = 0;
  }
}

function create(): number {
  const path = join(tmpdir(), `csvu-${process.pid}-${Math.random().toString(36).slice(2)}`);
  return uninterrupted(() => {
    const descriptor = openSync(path, "wx+", 0o600);
    unlinkSync(path);
    return descriptor;
  });
}
