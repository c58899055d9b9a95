// A file appears whole or not at all: it is written beside its place, synced, and renamed.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CsvuError, ioError, systemCode, type Notes } from "../../core/diagnostics/index.js";
import { onInterrupt, takeTurn } from "../cleanup.js";
import { inheritAccess } from "./access.js";
import { writeAll, type ByteSink } from "./byte-sink.js";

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

/** A hidden name in the same folder, short enough whatever the file's own. */
export function siblingName(
  path: string,
  ending: string = `${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`,
): string {
  return join(dirname(path), `.${[...basename(path)].slice(0, 48).join("")}.csvu-${ending}`);
}

function alreadyExists(name: string, isInput = false): CsvuError {
  if (isInput)
    return new CsvuError("this file is an input", {
      code: "conflict",
      file: name,
      hint: "give the output another name",
    });
  return new CsvuError("the file exists", { code: "conflict", file: name, hint: "add -O (--overwrite) to replace it" });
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

export interface StagingSettings {
  readonly overwrite: boolean;
  readonly blocking: boolean;
  /** Hears what the new file could not take over from the old. */
  readonly notes?: Notes;
  /** Whether the run reads this file. Nobody is then advised to replace it. */
  readonly isInput?: ((path: string) => boolean) | undefined;
  /** Where to write meanwhile, if not beside the file. */
  readonly temporary?: string;
}

export class StagedFile implements ByteSink {
  readonly path: string;
  /** Whether a file is being replaced. */
  readonly replaces: boolean;
  private readonly warnings: string[] = [];
  private temporary: string;
  private descriptor: number | undefined;
  private forget: (() => void) | undefined;

  /** `name` is the path as the user gave it. */
  constructor(
    readonly name: string,
    private readonly settings: StagingSettings,
  ) {
    try {
      this.path = followLinks(name);
      const old = fs.statSync(this.path, { throwIfNoEntry: false });
      this.replaces = old !== undefined;
      if (old?.isDirectory() || name.endsWith("/")) throw Object.assign(new Error(), { code: "EISDIR" });
      if (old && !old.isFile()) {
        throw new CsvuError("this is no ordinary file", { code: "conflict", file: name, hint: "choose another name" });
      }
      if (old && !settings.overwrite) throw alreadyExists(name, settings.isInput?.(this.path));
      // Renaming would get round a file's own protection.
      if (old) fs.accessSync(this.path, fs.constants.W_OK);
      this.temporary = settings.temporary ?? siblingName(this.path);
      this.forget = onInterrupt(() => this.abort());
      this.descriptor = fs.openSync(this.temporary, "wx", old ? 0o600 : 0o666);
      if (old) this.inherit(this.descriptor, old);
    } catch (error) {
      if (this.descriptor !== undefined) this.abort();
      this.forget?.();
      throw ioError(error, "write", name);
    }
  }

  write(data: Uint8Array): Promise<void> {
    return writeAll(this.descriptor!, data, this.name, this.settings.blocking);
  }

  /** Ends the writing. The file is not in its place yet. */
  async seal(): Promise<void> {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    try {
      await new Promise<void>((done, failed) => fs.fsync(descriptor, (error) => (error ? failed(error) : done())));
      this.descriptor = undefined;
      fs.closeSync(descriptor);
    } catch (error) {
      throw ioError(error, "write", this.name);
    }
  }

  /** Gives the sealed file another temporary name. From then on it is for the caller to remove, and not for `abort`. */
  moveTo(temporary: string): void {
    fs.renameSync(this.temporary, temporary);
    this.temporary = temporary;
    this.forget?.();
    this.forget = undefined;
  }

  /** Puts the sealed file in its place. */
  publish(): void {
    try {
      if (!this.settings.overwrite && fs.existsSync(this.path)) throw alreadyExists(this.name);
      fs.renameSync(this.temporary, this.path);
    } catch (error) {
      throw ioError(error, "write", this.name);
    }
    for (const warning of this.warnings) this.settings.notes?.warn(warning, { file: this.name });
    this.forget?.();
    this.forget = undefined;
  }

  async commit(): Promise<void> {
    await this.seal();
    await takeTurn();
    this.publish();
    syncFolder(dirname(this.path));
  }

  abort(): void {
    if (!this.forget) return;
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    fs.rmSync(this.temporary, { force: true });
    this.forget();
    this.forget = undefined;
  }

  private inherit(descriptor: number, old: fs.Stats): void {
    if (old.nlink > 1) this.warnings.push("the file's other hard links still have the old content");
    const loss = inheritAccess({ path: this.temporary, descriptor }, this);
    if (loss) this.warnings.push(loss);
  }
}
