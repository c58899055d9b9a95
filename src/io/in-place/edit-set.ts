// Several files that are edited, made, moved or removed as one: all are made ready, and then all put in place.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { CsvuError, ioError, usageError } from "../../core/diagnostics/index.js";
import type { RowSource } from "../../core/table/index.js";
import { takeTurn, uninterrupted } from "../cleanup.js";
import type { CsvSetup } from "../formats/csv/layout.js";
import type { WriteOptions } from "../options.js";
import { linkOrCopy } from "../output/access.js";
import { destinationFor, type Destination, type DestinationSetup } from "../output/destination.js";
import { placeOf } from "../output/file-set.js";
import { StagedFile, siblingName, syncFolder } from "../output/staged-file.js";
import { fileIdentity } from "../same-file.js";
import { InPlaceEdit } from "./edit.js";
import { lockFile, type Lock } from "./lock.js";

/** One step on the disk. It returns the way back. */
interface Change {
  readonly name: string;
  apply(): () => void;
}

function realPlace(name: string): string {
  try {
    return placeOf(name);
  } catch (error) {
    throw ioError(error, "read", name);
  }
}

function assertFree(name: string): void {
  if (!fs.lstatSync(name, { throwIfNoEntry: false })) return;
  throw new CsvuError("the file exists", { code: "conflict", file: name, hint: "give the table another name" });
}

function moved(from: string, to: string): () => void {
  fs.renameSync(from, to);
  syncFolder(dirname(from));
  return () => fs.renameSync(to, from);
}

/** Whatever happens, call `close`. */
export class EditSet {
  /** `--to` is left out: it describes what the command prints. */
  readonly options: WriteOptions;
  changed = false;
  private readonly locks = new Map<string, Lock>();
  private readonly edits = new Map<string, InPlaceEdit>();
  private readonly created: StagedFile[] = [];
  private readonly changes: Change[] = [];
  private readonly leftovers: string[] = [];

  constructor(
    private readonly setup: DestinationSetup,
    private readonly blocking: boolean,
  ) {
    this.options = { ...setup.options, to: undefined };
  }

  /** Takes the locks in one order, so that two runs never wait for each other. Long names may share a lock. */
  async lock(names: readonly string[]): Promise<void> {
    const byLock = new Map(names.map((name) => [siblingName(realPlace(name), "lock"), name]));
    for (const key of [...byLock.keys()].sort()) {
      const name = byLock.get(key)!;
      this.locks.set(key, await lockFile(realPlace(name), name));
    }
  }

  open(setup: CsvSetup): Promise<RowSource> {
    const path = realPlace(setup.name);
    if ([...this.edits.keys()].map(fileIdentity).includes(fileIdentity(path)))
      throw usageError(`${setup.name} is to be changed, and is given as two tables`, "give the file once");
    const edit = new InPlaceEdit(setup);
    this.edits.set(path, edit);
    return edit.open({ scratch: this.scratchFor(setup.name), release() {} });
  }

  rewrite(name: string): Promise<Destination> {
    const path = realPlace(name);
    const edit = this.edits.get(path)!;
    const old = join(this.scratchFor(name), "old");
    const apply = (): (() => void) => {
      if (!edit.changed) return () => undefined;
      linkOrCopy(path, old);
      edit.replace(this.options.inplaceBackupExt);
      return () => fs.renameSync(old, path);
    };
    this.changes.push({ name, apply });
    return edit.destination(this.options, () => false);
  }

  create(name: string): Promise<Destination> {
    assertFree(name);
    const file = new StagedFile(name, { overwrite: false, blocking: this.blocking });
    this.created.push(file);
    this.add(name, () => {
      file.publish();
      syncFolder(dirname(file.path));
      return () => fs.rmSync(file.path);
    });
    const sink = {
      write: (data: Uint8Array) => file.write(data),
      commit: () => file.seal(),
      abort: () => file.abort(),
    };
    return destinationFor(sink, "csv", { ...this.setup, options: this.options });
  }

  move(name: string, newName: string): void {
    this.add(name, () => {
      assertFree(newName);
      return moved(name, newName);
    });
  }

  remove(name: string): void {
    const { inplaceBackupExt } = this.options;
    this.add(name, () => {
      // Removing would get round a file's own protection.
      fs.accessSync(name, fs.constants.W_OK);
      if (inplaceBackupExt) return moved(name, name + inplaceBackupExt);
      const aside = siblingName(name);
      this.leftovers.push(aside);
      return moved(name, aside);
    });
  }

  /** Throws if another program has changed one of the files. */
  assertUnchanged(): void {
    for (const edit of this.edits.values()) edit.assertUnchanged();
  }

  async commit(): Promise<void> {
    await takeTurn();
    this.assertUnchanged();
    uninterrupted(() => this.applyChanges());
  }

  private applyChanges(): void {
    const edits = [...this.edits.values()];
    const changes = this.changes.splice(0);
    // From here on the files change by this run's own doing.
    this.edits.clear();
    const undoings: (() => void)[] = [];
    try {
      for (const { apply } of changes) undoings.unshift(apply());
      this.changed ||= edits.some(({ changed }) => changed);
    } catch (error) {
      for (const undo of undoings) undo();
      throw ioError(error, "write", changes[undoings.length]!.name);
    } finally {
      for (const edit of edits) edit.close();
    }
    for (const path of this.leftovers.splice(0)) fs.rmSync(path);
  }

  close(): void {
    for (const file of this.created) file.abort();
    for (const edit of this.edits.values()) edit.close();
    for (const lock of this.locks.values()) lock.release();
    this.locks.clear();
  }

  private add(name: string, apply: Change["apply"]): void {
    this.changes.push({ name, apply });
    this.changed = true;
  }

  private scratchFor(name: string): string {
    return fs.mkdtempSync(join(this.locks.get(siblingName(realPlace(name), "lock"))!.scratch, "file-"));
  }
}
