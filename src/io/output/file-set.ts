import * as fs from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { CsvuError, ioError } from "../../core/diagnostics/index.js";
import { Header, type Field, type OutputFiles, type TableFile } from "../../core/table/index.js";
import { onInterrupt, uninterrupted } from "../cleanup.js";
import type { ByteSink } from "./byte-sink.js";
import { checkTableName, destinationFor, outputFormat, type DestinationSetup } from "./destination.js";
import { makeFolders } from "./folders.js";
import { encoded, isStdout, outputEncoding, zippedByName } from "./open-sink.js";
import { futurePath } from "./paths.js";
import { SizeLimit, checkMeasurable } from "./size-limit.js";
import { StagedFile } from "./staged-file.js";
import type { Transaction } from "./transaction.js";

/** Syncs that may be under way at once. The file system can merge them only if they overlap. */
const SYNCS_AT_ONCE = 64;

/** Several new files that appear together. After a failure no new file or folder is left, and no old one changed. */
export class FileSet implements OutputFiles {
  private readonly staged = new Map<string, StagedFile>();
  /** A compressing program that is left open would keep the process alive. */
  private readonly unfinished = new Set<ByteSink>();
  private readonly madeFolders: string[] = [];
  private readonly syncs: Promise<void>[] = [];
  private forget: (() => void) | undefined;

  constructor(
    private readonly setup: DestinationSetup,
    private readonly blocking: boolean,
    private readonly withHeader: () => boolean,
  ) {}

  get isUsed(): boolean {
    return this.staged.size > 0;
  }

  async table(path: string, given: readonly (string | Field)[], maxSize?: number): Promise<TableFile> {
    const { options } = this.setup;
    checkTableName(path, options);
    const format = outputFormat(options, path);
    // Renaming over a database would drop its other tables, and pass by its locks and its WAL file.
    if (format === "sqlite" && fs.existsSync(path))
      throw new CsvuError("the database exists, and this command only makes new ones", {
        code: "conflict",
        file: path,
        hint: "remove it first, or choose another name",
      });
    if (maxSize !== undefined) checkMeasurable(format, options.typed);
    const sink = await zippedByName(path, this.stage(path));
    this.unfinished.add(sink);
    const { buffer, startTable, commit } = await destinationFor(sink, format, this.setup);
    const { names, fields } = new Header(given);
    const writer = startTable!(names, this.withHeader(), fields);
    const limit = maxSize === undefined ? undefined : new SizeLimit(buffer, await outputEncoding(options), maxSize);
    return {
      row(row) {
        const start = buffer.length;
        writer.row(row);
        return limit?.keeps(start) ?? true;
      },
      async squeeze(row) {
        const start = buffer.length;
        writer.row(row);
        return limit?.keepsTightly(start) ?? true;
      },
      get full() {
        return buffer.full;
      },
      drain: () => buffer.flush(),
      close: async () => {
        await writer.end?.();
        await commit();
        this.unfinished.delete(sink);
      },
    };
  }

  async write(path: string, content: string | Uint8Array): Promise<void> {
    const file = await zippedByName(path, this.stage(path));
    this.unfinished.add(file);
    const sink = typeof content === "string" ? encoded(file, await outputEncoding(this.setup.options)) : file;
    await sink.write(typeof content === "string" ? Buffer.from(content) : content);
    await sink.commit();
    this.unfinished.delete(file);
  }

  exists(path: string): boolean {
    return fs.existsSync(path);
  }

  reserve(path: string): (bytes: Uint8Array) => Promise<void> {
    const file = this.stage(path);
    return async (bytes) => {
      const sink = await zippedByName(path, file);
      await sink.write(bytes);
      await sink.commit();
    };
  }

  /** Waits until all files are on the disk, and adds them to the transaction. */
  async addTo(transaction: Transaction): Promise<void> {
    await Promise.all(this.syncs);
    for (const file of this.staged.values()) transaction.add(file);
    transaction.onCommit(() => this.release());
  }

  /** Waits for the syncs under way, as they still use their files. */
  async abort(): Promise<void> {
    await Promise.allSettled(this.syncs);
    this.undo();
  }

  private undo(): void {
    if (!this.forget) return;
    for (const sink of [...this.unfinished, ...this.staged.values()]) sink.abort();
    for (const folder of this.madeFolders.reverse()) {
      // Another program may have put something there meanwhile.
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    this.release();
  }

  private release(): void {
    this.forget?.();
    this.forget = undefined;
  }

  private stage(path: string): ByteSink {
    this.forget ??= onInterrupt(() => this.undo());
    const { options, notes, isInput } = this.setup;
    const { dryRun } = options;
    try {
      if (!dryRun) uninterrupted(() => makeFolders(dirname(resolve(path)), this.madeFolders));
    } catch (error) {
      throw ioError(error, "write", path);
    }
    // These names come from a pattern or from the data, so -O cannot have meant an input.
    const overwrite = options.overwrite && !(fs.existsSync(path) && isInput?.(path));
    const file = new StagedFile(path, { overwrite, blocking: this.blocking, notes, isInput, dryRun });
    if (this.staged.has(file.path) || this.blocksOutput(file.path)) {
      file.abort();
      throw new CsvuError("two results would go to this file", {
        code: "conflict",
        file: path,
        hint: "give them different names",
      });
    }
    this.staged.set(file.path, file);
    return { write: (data) => file.write(data), commit: () => this.startSync(file), abort: () => file.abort() };
  }

  /** Whether the file, or a folder made for it, would take the path that `-o` names. */
  private blocksOutput(path: string): boolean {
    const output = this.setup.options.outputFilename;
    return !isStdout(output) && (futurePath(path) + sep).startsWith(futurePath(output) + sep);
  }

  private async startSync(file: StagedFile): Promise<void> {
    const synced = file.commit();
    // A failure is reported later, when the promise is awaited.
    synced.catch(() => undefined);
    if (this.syncs.push(synced) > SYNCS_AT_ONCE) await this.syncs.shift();
  }
}
