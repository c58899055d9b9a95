// Every file that a run writes, edits, moves or removes changes here: all of them, or none.
import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { ioError } from "../../core/diagnostics/index.js";
import { yieldToEventLoop, uninterrupted } from "../cleanup.js";
import type { Preview } from "../preview/preview.js";
import { siblingName, syncFolder } from "./paths.js";

export interface Rollback {
  /** False for the last change. Nothing can fail after it, so it need not keep the old file. */
  readonly isPossible: boolean;
  /** Gives a hidden name beside `path` for the old file. The transaction removes that file when it ends. */
  temporaryName(path: string): string;
}

/** A change to one file. Its new content, if it has any, is already complete on the disk. */
export interface FileChange {
  /** The path as the user gave it, for messages. */
  readonly name: string;
  readonly path: string;
  /** Makes the change and returns a function that undoes it. If it throws, the file is as it was. */
  apply(rollback: Rollback): () => void;
  /** Shows the change in a dry run, in the way that suits the file's format. Without it, the name is printed. */
  describe?(preview: Preview): Promise<void>;
}

/** A file that is being edited. Another program may change it in spite of the lock. */
interface EditedFile {
  assertUnchanged(): void;
}

/** Whoever adds a change still removes its temporary file if there is no commit. */
export class Transaction {
  private readonly changes: FileChange[] = [];
  private readonly edited: EditedFile[] = [];
  private readonly listeners: (() => void)[] = [];

  /** With a `preview`, this is a dry run: `commit` shows the changes and makes none. */
  constructor(private readonly preview?: Preview) {}

  get isDryRun(): boolean {
    return this.preview !== undefined;
  }

  /** Changes are applied in the order in which they are added. */
  add(change: FileChange): void {
    this.changes.push(change);
  }

  /** Makes the commit fail if another program changes this file first. */
  watch(file: EditedFile): void {
    this.edited.push(file);
  }

  onCommit(listener: () => void): void {
    this.listeners.push(listener);
  }

  assertUnchanged(): void {
    for (const file of this.edited) file.assertUnchanged();
  }

  /** No file has changed before this call. A signal is handled before the first change or after the last. */
  async commit(): Promise<void> {
    if (this.changes.length > 0 || this.edited.length > 0) await yieldToEventLoop();
    this.assertUnchanged();
    if (this.preview) return this.show(this.preview);
    // From here on, it is this run that changes the files.
    this.edited.length = 0;
    uninterrupted(() => {
      applyAll(this.changes.splice(0));
      for (const listener of this.listeners.splice(0)) listener();
    });
  }

  private async show(preview: Preview): Promise<void> {
    for (const change of this.changes.splice(0)) await (change.describe?.(preview) ?? preview.line(change.name));
    this.assertUnchanged();
  }
}

function applyAll(changes: readonly FileChange[]): void {
  const undos: (() => void)[] = [];
  const oldFiles: string[] = [];
  const temporaryName = (path: string): string => {
    oldFiles.push(siblingName(path));
    return oldFiles.at(-1)!;
  };
  const removeOldFiles = (): void => oldFiles.forEach((path) => rmSync(path, { force: true }));
  for (const change of changes) {
    try {
      undos.push(change.apply({ isPossible: undos.length < changes.length - 1, temporaryName }));
    } catch (error) {
      // If an undo fails too, the old files stay under their hidden names, as they may be the only copies.
      for (const undo of undos.reverse()) undo();
      removeOldFiles();
      throw ioError(error, "write", change.name);
    }
  }
  for (const folder of new Set(changes.map(({ path }) => dirname(path)))) syncFolder(folder);
  removeOldFiles();
}
