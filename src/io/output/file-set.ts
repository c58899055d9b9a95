import * as fs from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { CsvuError, ioError } from "../../core/diagnostics/index.js";
import type { OutputFiles, TableFile } from "../../core/table/index.js";
import { onInterrupt, takeTurn, uninterrupted } from "../cleanup.js";
import { linkOrCopy } from "./access.js";
import type { ByteSink } from "./byte-sink.js";
import { checkTableName, destinationFor, outputFormat, type DestinationSetup } from "./destination.js";
import { makeFolders } from "./folders.js";
import { encoded, isStdout, outputEncoding, zippedByName } from "./open-sink.js";
import { SizeLimit, checkMeasurable } from "./size-limit.js";
import { StagedFile, followLinks, siblingName, syncFolder } from "./staged-file.js";

/** Syncs that may be under way at once. The file system merges them, which one after the other it could not. */
const SYNCS_AT_ONCE = 64;

/** The same for all paths to one file, which need not be there yet. Its folder must be. */
export function placeOf(path: string): string {
  const target = followLinks(path);
  return join(fs.realpathSync(dirname(target)), basename(target));
}

/** Several new files that appear together. After a failure no new file or folder is left, and no old one changed. */
export class FileSet implements OutputFiles {
  private readonly staged = new Map<string, StagedFile>();
  private readonly madeFolders: string[] = [];
  private readonly sealing: Promise<void>[] = [];
  private forget: (() => void) | undefined;

  constructor(
    private readonly setup: DestinationSetup,
    private readonly blocking: boolean,
    private readonly withHeader: () => boolean,
  ) {}

  get isUsed(): boolean {
    return this.staged.size > 0;
  }

  async table(path: string, names: readonly string[], maxSize?: number): Promise<TableFile> {
    const { options } = this.setup;
    checkTableName(path, options);
    const format = outputFormat(options, path);
    if (maxSize !== undefined) checkMeasurable(format);
    const sink = await zippedByName(path, this.stage(path));
    const { buffer, startTable, commit } = await destinationFor(sink, format, this.setup);
    const writer = startTable!(names, this.withHeader());
    const limit = maxSize === undefined ? undefined : new SizeLimit(buffer, await outputEncoding(options), maxSize);
    return {
      row(row) {
        const start = buffer.length;
        writer.row(row);
        return limit?.keeps(start) ?? true;
      },
      get full() {
        return buffer.full;
      },
      drain: () => buffer.flush(),
      async close() {
        await writer.end?.();
        await commit();
      },
    };
  }

  async write(path: string, content: string | Uint8Array): Promise<void> {
    const file = await zippedByName(path, this.stage(path));
    const sink = typeof content === "string" ? encoded(file, await outputEncoding(this.setup.options)) : file;
    await sink.write(typeof content === "string" ? Buffer.from(content) : content);
    await sink.commit();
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

  async commit(): Promise<void> {
    if (!this.forget) return;
    await Promise.all(this.sealing);
    await takeTurn();
    uninterrupted(() => this.publish());
  }

  private publish(): void {
    const published: { path: string; old: string | undefined }[] = [];
    const olds: string[] = [];
    try {
      for (const file of this.staged.values()) {
        const old = file.replaces ? siblingName(file.path) : undefined;
        if (old) olds.push(old);
        if (old) linkOrCopy(file.path, old);
        file.publish();
        published.push({ path: file.path, old });
      }
    } catch (error) {
      for (const { path, old } of published) {
        if (old) fs.renameSync(old, path);
        else fs.rmSync(path);
      }
      throw ioError(error, "write", [...this.staged.values()][published.length]!.name);
    } finally {
      for (const old of olds) fs.rmSync(old, { force: true });
    }
    for (const folder of new Set(published.map(({ path }) => dirname(path)))) syncFolder(folder);
    this.forget!();
    this.forget = undefined;
  }

  /** Waits for the syncs under way, as they still use their files. */
  async abort(): Promise<void> {
    await Promise.allSettled(this.sealing);
    this.undo();
  }

  private undo(): void {
    if (!this.forget) return;
    for (const file of this.staged.values()) file.abort();
    for (const folder of this.madeFolders.reverse()) {
      // Another program may have put something there meanwhile.
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    this.forget();
    this.forget = undefined;
  }

  private stage(path: string): ByteSink {
    this.forget ??= onInterrupt(() => this.undo());
    try {
      uninterrupted(() => makeFolders(dirname(resolve(path)), this.madeFolders));
    } catch (error) {
      throw ioError(error, "write", path);
    }
    const { options, notes, isInput } = this.setup;
    // These names come from a pattern or from the data, so -O cannot have meant an input.
    const overwrite = options.overwrite && !(fs.existsSync(path) && isInput?.(path));
    const file = new StagedFile(path, { overwrite, blocking: this.blocking, notes, isInput });
    if (this.staged.has(file.path) || this.blocksOutput(file.path)) {
      file.abort();
      throw new CsvuError("two results would go to this file", {
        code: "conflict",
        file: path,
        hint: "give them different names",
      });
    }
    this.staged.set(file.path, file);
    return { write: (data) => file.write(data), commit: () => this.seal(file), abort: () => file.abort() };
  }

  /** Whether the file, or a folder made for it, would stand where `-o` is to appear afterwards. */
  private blocksOutput(path: string): boolean {
    const output = this.setup.options.outputFilename;
    return !isStdout(output) && (placeOf(path) + sep).startsWith(placeOf(output) + sep);
  }

  private async seal(file: StagedFile): Promise<void> {
    const sealed = file.seal();
    // A failure is reported when its turn comes to be awaited.
    sealed.catch(() => undefined);
    if (this.sealing.push(sealed) > SYNCS_AT_ONCE) await this.sealing.shift();
  }
}
