// The tables that `sql` edits, creates, renames or drops. Each change is prepared here and added to the transaction.
import * as fs from "node:fs";
import { join } from "node:path";
import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import type { RowSource } from "../../core/table/index.js";
import type { CsvSetup } from "../formats/csv/layout.js";
import type { WriteOptions } from "../options.js";
import { destinationFor, type Destination, type DestinationSetup } from "../output/destination.js";
import { StagedFile } from "../output/staged-file.js";
import type { FileChange, Transaction } from "../output/transaction.js";
import { fileIdentity } from "../same-file.js";
import { tempFolder } from "../temp-folder.js";
import { describeWhole } from "./describe.js";
import type { FileEdit } from "./file-edit.js";
import { LockSet, resolvedPath } from "./lock-set.js";
import { startEdit } from "./start-edit.js";

function assertFree(name: string): void {
  if (!fs.lstatSync(name, { throwIfNoEntry: false })) return;
  throw new CsvuError("the file exists", { code: "conflict", file: name, hint: "give the table another name" });
}

function renameWithUndo(from: string, to: string): () => void {
  fs.renameSync(from, to);
  return () => fs.renameSync(to, from);
}

/** Whatever happens, call `close`. */
export class EditSet {
  /** `--to` is left out: it describes what the command prints. */
  readonly options: WriteOptions;
  private readonly locks = new LockSet();
  private readonly edits = new Map<string, FileEdit>();
  private readonly created: StagedFile[] = [];
  private readonly workbooks = new Set<string>();
  private hasFileChanges = false;

  constructor(
    private readonly setup: DestinationSetup,
    private readonly blocking: boolean,
    private readonly transaction: Transaction,
  ) {
    this.options = { ...setup.options, to: undefined };
  }

  /** Whether the commit changes any table. */
  get changed(): boolean {
    return this.hasFileChanges || [...this.edits.values()].some(({ changed }) => changed);
  }

  /** For `--expect`, in all tables together. */
  get touched(): number {
    return [...this.edits.values()].reduce((sum, { touched }) => sum + touched, 0);
  }

  async lock(names: readonly string[]): Promise<void> {
    if (!this.transaction.isDryRun) await this.locks.take(names);
  }

  async open(setup: CsvSetup): Promise<RowSource> {
    const path = resolvedPath(setup.name);
    if ([...this.edits.keys()].map(fileIdentity).includes(fileIdentity(path)))
      throw usageError(
        `${setup.name} is to be changed, and is given as two tables`,
        setup.format === "xlsx" ? "change one sheet in each run" : "give the file once",
      );
    const edit = await startEdit(setup, this.transaction);
    this.edits.set(path, edit);
    if (setup.format === "xlsx") this.workbooks.add(path);
    if (this.transaction.isDryRun) return edit.open();
    return edit.open(this.locks.of(setup.name));
  }

  rewrite(name: string): Promise<Destination> {
    return this.edits.get(resolvedPath(name))!.destination(this.options, () => false, this.setup.checking);
  }

  create(name: string): Promise<Destination> {
    assertFree(name);
    const dryRun = this.transaction.isDryRun;
    const temporary = dryRun ? join(tempFolder(this.setup.workspace), "new") : undefined;
    const file = new StagedFile(name, { overwrite: false, blocking: this.blocking, dryRun, temporary });
    this.created.push(file);
    this.add({
      name,
      path: file.path,
      apply: (rollback) => file.apply(rollback),
      describe: (preview) => describeWhole(preview, name, temporary!, true),
    });
    return destinationFor(file, "csv", { ...this.setup, options: this.options, outputName: name });
  }

  move(name: string, newName: string): void {
    this.assertOwnFile(name);
    const apply: FileChange["apply"] = () => {
      assertFree(newName);
      return renameWithUndo(name, newName);
    };
    const describe: FileChange["describe"] = (preview) => {
      assertFree(newName);
      return preview.rename(name, newName);
    };
    this.add({ name, path: name, apply, describe });
  }

  remove(name: string): void {
    this.assertOwnFile(name);
    const { inplaceBackupExt } = this.options;
    const apply: FileChange["apply"] = (rollback) => {
      // Removing a read-only file would bypass its protection.
      fs.accessSync(name, fs.constants.W_OK);
      return renameWithUndo(name, inplaceBackupExt ? name + inplaceBackupExt : rollback.temporaryName(name));
    };
    this.add({ name, path: name, apply, describe: (preview) => describeWhole(preview, name, name, false) });
  }

  close(): void {
    for (const file of this.created) file.abort();
    for (const edit of this.edits.values()) edit.close();
    this.locks.release();
  }

  /** Renaming or removing the file would take the other sheets along. */
  private assertOwnFile(name: string): void {
    if (this.workbooks.has(resolvedPath(name)))
      throw usageError(`the sheet in ${name} cannot be renamed or dropped`, "do that in a spreadsheet program");
  }

  private add(change: FileChange): void {
    if (this.options.expect !== undefined)
      throw usageError("--expect counts no table that is made, renamed or dropped", "run that statement on its own");
    this.transaction.add(change);
    this.hasFileChanges = true;
  }
}
