import { renameSync } from "node:fs";
import { join } from "node:path";
import { RowMaker, type Batch, type Header, type JournalSink, type RowSource } from "../../core/table/index.js";
import type { StartTable } from "../formats/contract.js";
import { CellEncoder } from "../formats/csv/cell-encoder.js";
import { completeDialect, givenOutputDialect } from "../formats/csv/dialect.js";
import { CsvReader } from "../formats/csv/reader.js";
import { addingMarkers, withoutMarkers } from "../formats/hr/markers.js";
import { restoringSuffixes } from "../formats/typed-header/write.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import type { ByteSink } from "../output/byte-sink.js";
import { guarded, type Destination, type DestinationSetup } from "../output/destination.js";
import { compressed, encoded, outputEncoding, type TextEncoding } from "../output/open-sink.js";
import { OutBuffer } from "../output/out-buffer.js";
import type { Preview } from "../preview/preview.js";
import { watcher } from "../watcher.js";
import { nextReadOptions } from "./next-read-options.js";
import { FileEdit } from "./file-edit.js";
import type { Lock } from "./lock.js";
import { PatchedCopy } from "./patched-copy.js";
import { assertSameRows, findMisreading, type Draft } from "./read-back.js";
import { RecordEditor } from "./record-editor.js";
import type { TouchedRows } from "./touched-rows.js";
import { InPlaceWriter, type Gap } from "./writer.js";

/** The edit of a file of delimited text. */
export class TextEdit extends FileEdit {
  private readonly gaps: Gap[] = [];
  private reader!: CsvReader;
  /** The names as the file has them, without any marker. */
  private header!: Header;
  private sink: ByteSink | undefined;
  private writer: InPlaceWriter | undefined;
  private oldRows = 0;
  private touchedRows: TouchedRows | undefined;

  protected readonly spellings: JournalSink["spellings"] = {
    spellingOf: (row, isRemoved) => this.writer!.spellingOf(row, isRemoved),
    spellNextLike: (record) => this.writer!.spellNextLike(record),
  };

  get touched(): number {
    return this.writer && this.touchedRows ? this.touchedRows.total(this.oldRows) : 0;
  }

  async open(held?: Lock): Promise<RowSource> {
    const { options, notes } = this.setup;
    await this.acquire(held);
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
        this.replaceOnCommit(write, (preview) => this.describe(preview, encoding));
      },
      abort: () => sink.abort(),
    };
  }

  override close(): void {
    this.sink?.abort();
    super.close();
  }

  private async nextOf(source: RowSource): Promise<Batch | undefined> {
    const batch = await source.next();
    this.oldRows += batch?.length ?? 0;
    return batch;
  }

  /** Starts the new file, in the place of any earlier attempt. */
  private async stage(encoding: TextEncoding): Promise<ByteSink> {
    this.sink?.abort();
    this.sink = await compressed(this.newFile(), this.original.compression, this.name);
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

  private async describe(preview: Preview, encoding: TextEncoding): Promise<void> {
    const { name, notes } = this.setup;
    await (await import("./describe.js")).describeEdit(preview, name, this.original, this.stagedPath, encoding);
    if (encoding.codec.name !== this.original.codec.name)
      notes.note(`the encoding would become ${encoding.codec.name}, which the diff does not show`, { file: name });
  }
}
