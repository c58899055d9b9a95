// A file appears whole or not at all: it is written under a temporary name, synced, and renamed.
import * as fs from "node:fs";
import { CsvuError, ioError, type Notes } from "../../core/diagnostics/index.js";
import { onInterrupt } from "../cleanup.js";
import { inheritAccess, linkOrCopy } from "./access.js";
import { backUp } from "./backup.js";
import { writeAll, type ByteSink } from "./byte-sink.js";
import { followLinks, siblingName } from "./paths.js";
import type { FileChange, Rollback } from "./transaction.js";

function alreadyExists(name: string, isInput = false): CsvuError {
  if (isInput)
    return new CsvuError("this file is an input", {
      code: "conflict",
      file: name,
      hint: "give the output another name",
    });
  return new CsvuError("the file exists", { code: "conflict", file: name, hint: "add -O (--overwrite) to replace it" });
}

export interface StagingSettings {
  readonly overwrite: boolean;
  readonly blocking: boolean;
  /** Gets a warning if the new file cannot keep the old one's owner, group or hard links. */
  readonly notes?: Notes;
  /** Whether the run reads this file. If so, the hint does not suggest replacing it. */
  readonly isInput?: ((path: string) => boolean) | undefined;
  /** Where to write meanwhile, if not beside the file. */
  readonly temporary?: string | undefined;
  /** Checks the name but not the right to write, and drops the bytes unless there is a `temporary`. */
  readonly dryRun?: boolean;
  /** Keeps a file that is replaced under its name plus this. */
  readonly backupExt?: string | undefined;
  /** The permissions, in place of the old file's or the usual ones. */
  readonly mode?: number | undefined;
}

export class StagedFile implements ByteSink, FileChange {
  readonly path: string;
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
      if (old?.isDirectory() || name.endsWith("/")) throw Object.assign(new Error(), { code: "EISDIR" });
      if (old && !old.isFile()) {
        throw new CsvuError("this is not an ordinary file", {
          code: "conflict",
          file: name,
          hint: "choose another name",
        });
      }
      if (old && !settings.overwrite) throw alreadyExists(name, settings.isInput?.(this.path));
      this.temporary = settings.temporary ?? siblingName(this.path);
      if (settings.dryRun && !settings.temporary) return;
      const replaced = settings.dryRun ? undefined : old;
      // Renaming over a read-only file would bypass its protection.
      if (replaced) fs.accessSync(this.path, fs.constants.W_OK);
      this.forget = onInterrupt(() => this.abort());
      this.descriptor = fs.openSync(this.temporary, "wx", old || settings.mode !== undefined ? 0o600 : 0o666);
      if (replaced) this.inherit(this.descriptor, replaced);
      if (settings.mode !== undefined) fs.fchmodSync(this.descriptor, settings.mode);
    } catch (error) {
      if (this.descriptor !== undefined) this.abort();
      this.forget?.();
      throw ioError(error, "write", name);
    }
  }

  write(data: Uint8Array): Promise<void> {
    if (this.settings.dryRun && !this.settings.temporary) return Promise.resolve();
    return writeAll(this.descriptor!, data, this.name, this.settings.blocking);
  }

  /** Syncs and closes the temporary file. It takes a transaction to put the file in its place. */
  async commit(): Promise<void> {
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

  /** Gives the finished file another temporary name. From then on it is for the caller to remove, and not for `abort`. */
  moveTo(temporary: string): void {
    fs.renameSync(this.temporary, temporary);
    this.temporary = temporary;
    this.forget?.();
    this.forget = undefined;
  }

  /** Renames the finished file into its place. Only the `apply` of a change may call this. */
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

  apply(rollback: Rollback): () => void {
    const { path } = this;
    const keepsOld = rollback.isPossible && this.settings.overwrite && fs.existsSync(path);
    const old = keepsOld ? rollback.temporaryName(path) : undefined;
    if (old) linkOrCopy(path, old);
    const { backupExt, overwrite } = this.settings;
    if (backupExt && overwrite && fs.existsSync(path)) backUp(path, this.name + backupExt);
    this.publish();
    return () => (old ? fs.renameSync(old, path) : fs.rmSync(path));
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
