import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ioError } from "../../core/diagnostics/index.js";
import { RowMaker, type Batch, type Header, type RowSource } from "../../core/table/index.js";
import type { StartTable } from "../formats/contract.js";
import { CellEncoder } from "../formats/csv/cell-encoder.js";
import { completeDialect, givenOutputDialect } from "../formats/csv/dialect.js";
import type { CsvSetup } from "../formats/csv/layout.js";
import { CsvReader } from "../formats/csv/reader.js";
import { addingMarkers, withoutMarkers } from "../formats/hr/markers.js";
import { restoringSuffixes } from "../formats/typed-header/write.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import { linkOrCopy } from "../output/access.js";
import type { ByteSink } from "../output/byte-sink.js";
import { guarded, type Destination, type DestinationSetup } from "../output/destination.js";
import { compressed, encoded, outputEncoding, type TextEncoding } from "../output/open-sink.js";
import { OutBuffer } from "../output/out-buffer.js";
import { followLinks, siblingName } from "../output/paths.js";
import { StagedFile } from "../output/staged-file.js";
import type { Rollback, Transaction } from "../output/transaction.js";
import type { Preview } from "../preview/preview.js";
import { tempFolder } from "../temp-folder.js";
import { watcher } from "../watcher.js";
import type { JournalFile } from "./journal/journal-file.js";
import { nextReadOptions } from "./next-read-options.js";
import { lockFile, type Lock } from "./lock.js";
import { Original } from "./original.js";
import { PatchedCopy } from "./patched-copy.js";
import { assertSameRows, findMisreading, type Draft } from "./read-back.js";
import { RecordEditor } from "./record-editor.js";
import type { TouchedRows } from "./touched-rows.js";
import { InPlaceWriter, type Gap } from "./writer.js";

/** The edit of one file: it locks, reads and replaces the file. Whatever happens, call `close`. */
export class InPlaceEdit {
  /** Whether the new file differs from the old. Known after the destination's `commit`. */
  changed = false;
  private readonly gaps: Gap[] = [];
  private lock: Lock | undefined;
  private original!: Original;
  private reader!: CsvReader;
  /** The names as the file has them, without any marker. */
  private header!: Header;
  private file: StagedFile | undefined;
  private sink: ByteSink | undefined;
  private journal: JournalFile | undefined;
  private writer: InPlaceWriter | undefined;
  private path = "";
  private oldRows = 0;
  private touchedRows: TouchedRows | undefined;

  constructor(
    private readonly setup: CsvSetup,
    private readonly transaction: Transaction,
  ) {}

  /** With `--expect`, how many rows were changed, added or removed. Known after the destination's `commit`. */
  get touched(): number {
    return this.writer && this.touchedRows ? this.touchedRows.total(this.oldRows) : 0;
  }

  /** Waits for the lock, unless it is `held` already, then opens the table. */
  async open(held?: Lock): Promise<RowSource> {
    const { name, options, notes, workspace } = this.setup;
    try {
      this.path = followLinks(name);
    } catch (error) {
      throw ioError(error, "read", name);
    }
    // A file that cannot be edited is refused before a lock is put beside it.
    new Original(this.path, name).dispose();
    if (this.transaction.isDryRun) this.lock = { scratch: tempFolder(workspace), release() {} };
    else this.lock = held ?? (await lockFile(this.path, name));
    this.original = workspace.own(new Original(this.path, name));
    this.transaction.watch(this.original);
    await this.original.decode(options, notes);
    watcher?.follow(this.original);
    this.reader = await CsvReader.open(this.original, this.setup, (offset, end, rowsAbove) => {
      this.gaps.push({ offset, end, rowsAbove });
    });
    const source: RowSource = this.setup.format === "hr" ? withoutMarkers(this.reader) : this.reader;
    this.header = source.header;
    const { header, hasHeader, facts } = source;
    return { header, hasHeader, ...(facts && { facts: facts.bind(source) }), next: () => this.nextOf(source) };
  }

  /**
   * Its `commit` finishes the new file and, if that differs from the old one, adds it to the transaction. `reorders` is
   * called when the header is written.
   */
  async destination(
    write: WriteOptions,
    reorders: () => boolean,
    checking: DestinationSetup["checking"],
  ): Promise<Destination> {
    const { original, reader, gaps } = this;
    const { name, options: read, notes, workspace } = this.setup;
    const { layout } = reader;
    const given = givenOutputDialect(write, write.to ?? "");
    const target = completeDialect(
      { ...given, separator: given.separator ?? (write.to === "csv" ? "," : undefined) },
      layout.dialect,
    );
    const encoder = await CellEncoder.for(target, write);
    const encoding = await outputEncoding(write, original);
    const sink = await this.stage(encoding);
    const buffer = workspace.own(new OutBuffer(sink));
    const lineEnd = write.outputCrlf ? "\r\n" : undefined;
    const copy = new PatchedCopy(original, buffer, lineEnd ?? layout.lineEnd);
    if (write.expect !== undefined) this.touchedRows = new (await import("./touched-rows.js")).TouchedRows(workspace);

    let [width, hasHeader] = [0, layout.hasHeader];
    const start: StartTable = (names, withHeader) => {
      const editor = new RecordEditor(original, reader, names, encoder, read, write);
      this.writer = new InPlaceWriter({ original, layout, gaps, copy, editor, target, lineEnd, reorders: reorders() });
      [width, hasHeader] = [names.length, withHeader];
      const origin = layout.hasHeader && layout.header.width > 0 ? layout.tableOffset : NaN;
      this.writer.begin(withHeader ? new RowMaker(workspace, names.length).make(names, 0, origin) : undefined);
      return this.touchedRows?.counting(this.writer, editor) ?? this.writer;
    };
    const marked = (write.to ?? this.setup.format) === "hr" ? addingMarkers(start, workspace) : start;
    const typed = read.typedHeader ? restoringSuffixes(marked, this.header, read.decimalMark) : marked;
    return {
      buffer,
      startTable: guarded(checking?.(typed, name) ?? typed, encoding, {
        options: write,
        inputName: name,
        notes,
        workspace,
      }),
      commit: async () => {
        // A command may stop early, but the skipped lines further down are still to be kept.
        while (await this.nextOf(reader));
        const { writer } = this;
        writer?.finish();
        this.changed =
          writer !== undefined &&
          (copy.changed || encoding.codec.name !== original.codec.name || encoding.bom !== original.bom);
        // Undoing edits that cancel each other out leaves the table as it is, but the journal must record it.
        if (!this.changed && !this.journal?.hasLine) return sink.abort();
        await buffer.flush();
        await sink.commit();
        const { skippedLines, labelRows } = layout;
        const head = { hasHeader, labelRows, lacksFirstName: layout.lacksFirstName && writer!.keptHeaderLines };
        const draft = {
          path: this.stagedPath,
          dialect: target,
          encoding,
          skippedLines,
          head,
          width,
          rows: writer!.written,
        };
        await this.readBack(draft, nextReadOptions(this.setup, write, layout, draft, hasHeader));
        this.transaction.add({
          name,
          path: this.path,
          apply: (rollback) => this.replace(rollback, write.inplaceBackupExt),
          describe: (preview) => this.describe(preview, encoding, write.inplaceBackupExt),
        });
      },
      abort: () => sink.abort(),
    };
  }

  /** After `open`. Its line is written together with the new file. */
  async openJournal(name: string): Promise<JournalFile> {
    const { JournalFile } = await import("./journal/journal-file.js");
    this.journal = new JournalFile(name, this.setup.notes, {
      spellingOf: (row, isRemoved) => this.writer!.spellingOf(row, isRemoved),
      spellNextLike: (record) => this.writer!.spellNextLike(record),
    });
    await this.journal.open(this.path, this.transaction.isDryRun);
    return this.journal;
  }

  close(): void {
    (this.sink ?? this.file)?.abort();
    this.journal?.close();
    this.lock?.release();
    this.lock = undefined;
  }

  private async nextOf(source: RowSource): Promise<Batch | undefined> {
    const batch = await source.next();
    this.oldRows += batch?.length ?? 0;
    return batch;
  }

  private get stagedPath(): string {
    return join(this.lock!.scratch, "new");
  }

  /** Starts the new file, in the place of any earlier attempt. */
  private async stage(encoding: TextEncoding): Promise<ByteSink> {
    const { name, host } = this.setup;
    (this.sink ?? this.file)?.abort();
    const settings = {
      overwrite: true,
      notes: this.setup.notes,
      blocking: host.blocking,
      temporary: this.stagedPath,
      dryRun: this.transaction.isDryRun,
    };
    const file = (this.file = new StagedFile(name, settings));
    this.sink = await compressed(file, this.original.compression, name);
    return encoded(this.sink, encoding);
  }

  /** Makes sure that the next command finds the table that was written, or throws. */
  private async readBack(draft: Draft, options: ReadOptions): Promise<void> {
    const setup = { ...this.setup, options };
    await assertSameRows(setup, draft, this.reader.leftOut);
    const fault = await findMisreading(setup, draft);
    if (!fault) return;
    const { respell } = await import("./respell.js");
    const path = join(this.lock!.scratch, "draft");
    renameSync(draft.path, path);
    await respell(setup, { ...draft, path }, fault, this.stagedPath, () => this.stage(draft.encoding));
  }

  private async describe(preview: Preview, encoding: TextEncoding, backupExtension: string | undefined): Promise<void> {
    const { name, notes } = this.setup;
    await (await import("./describe.js")).describeEdit(preview, name, this.original, this.stagedPath, encoding);
    const others = [backupExtension && name + backupExtension, this.journal?.hasLine && this.journal.name];
    const written = others.filter(Boolean).join(" and ");
    if (written) notes.note(`the edit would also write ${written}`, { file: name });
    if (encoding.codec.name !== this.original.codec.name)
      notes.note(`the encoding would become ${encoding.codec.name}, which the diff does not show`, { file: name });
  }

  /** Replaces the file, after keeping the old one under its name plus `backupExtension`. */
  private replace(rollback: Rollback, backupExtension: string | undefined): () => void {
    const old = join(this.lock!.scratch, "old");
    if (rollback.isPossible) linkOrCopy(this.path, old);
    if (backupExtension) this.backUp(this.setup.name + backupExtension);
    // A journal's line is never undone here: a run with a journal edits one table, and that is its last change.
    if (this.journal) this.journal.publish(this.file!);
    else this.file!.publish();
    return () => renameSync(old, this.path);
  }

  private backUp(backup: string): void {
    const temporary = siblingName(backup);
    try {
      linkOrCopy(this.path, temporary);
      renameSync(temporary, backup);
    } catch (error) {
      throw ioError(error, "write the backup", backup);
    } finally {
      if (existsSync(temporary)) rmSync(temporary);
    }
  }
}
