import { usageError } from "../../core/diagnostics/index.js";
import type { JournalSink, RowSource } from "../../core/table/index.js";
import { MAX_RATIO, writeZip } from "../../support/zip/index.js";
import type { StartTable } from "../formats/contract.js";
import { assertSameTable, openData, type DataTable } from "../formats/xlsx/edit/data-table.js";
import { writeEdited } from "../formats/xlsx/edit/edited-workbook.js";
import { exactNumbers } from "../formats/xlsx/edit/exact-numbers.js";
import { STALE_NOTE } from "../formats/xlsx/edit/recalculation.js";
import { TableComparison } from "../formats/xlsx/edit/table-comparison.js";
import type { ByteSource } from "../input/byte-source.js";
import { openFile, unzipped } from "../input/open-source.js";
import { withBatches } from "../input/with-batches.js";
import { MOST_SUSPECTS } from "../non-data/suspects.js";
import type { WriteOptions } from "../options.js";
import { DISCARD } from "../output/byte-sink.js";
import type { Destination, DestinationSetup } from "../output/destination.js";
import { OutBuffer } from "../output/out-buffer.js";
import { escapingFormulas } from "../output/row-guards.js";
import type { StagedFile } from "../output/staged-file.js";
import { FileEdit } from "./file-edit.js";
import type { JournalFile } from "./journal/journal-file.js";
import type { Lock } from "./lock.js";

/** The edit of one sheet of a workbook. The old and the new rows are held, and compared once both are complete. */
export class WorkbookEdit extends FileEdit {
  protected readonly spellings: JournalSink["spellings"] = {
    spellingOf: (row) => this.recordOf?.(row.line),
    spellNextLike: (record) => void this.comparison.records.set(this.comparison.sourceRows.length, record),
  };
  private recordOf: ((line: number) => string | undefined) | undefined;
  private bytes: ByteSource | undefined;
  private table!: DataTable;
  private source!: RowSource;
  private comparison!: TableComparison;

  get touched(): number {
    return this.comparison.touched;
  }

  async open(held?: Lock): Promise<RowSource> {
    await this.acquire(held);
    const source = (this.bytes = await openFile(this.path, this.setup.host.blocking));
    if ((await unzipped(source, this.name)) !== source)
      throw usageError("a compressed workbook cannot be edited in place", "unpack it first");
    const { options, requests, workspace } = this.setup;
    const keepEmptyRows = options.keepEmptyRows || requests.keepPlaces === true;
    const setup = { ...this.setup, source, options: { ...options, keepEmptyRows } };
    const table = (this.table = await openData(setup));
    this.comparison = new TableComparison(table.header, workspace);
    return (this.source = withBatches(table, async () => {
      const batch = await table.next();
      for (const row of batch ?? []) this.comparison.addOld(row);
      return batch;
    }));
  }

  override async openJournal(name: string): Promise<JournalFile> {
    this.recordOf = await exactNumbers(this.table.sheet);
    return super.openJournal(name);
  }

  async destination(write: WriteOptions, _: unknown, checking: DestinationSetup["checking"]): Promise<Destination> {
    const { name, workspace } = this.setup;
    const { table, comparison } = this;
    let hasHeader: boolean | undefined;
    const start: StartTable = (names, withHeader) => {
      if (withHeader !== table.hasHeader && table.header.width > 0)
        throw usageError("a sheet cannot gain or lose its header in place", "write the table to a new file with -o");
      hasHeader = withHeader;
      comparison.names = names;
      return { row: (row) => comparison.addNew(row) };
    };
    const checked = checking?.(start, name) ?? start;
    return {
      buffer: workspace.own(new OutBuffer(DISCARD)),
      startTable: write.escapeFormulas ? escapingFormulas(checked, workspace) : checked,
      commit: async () => {
        // A command may stop early, and the rows that it left unread are deleted.
        while (await this.source.next());
        if (hasHeader !== undefined) await this.finish(write, hasHeader);
      },
      abort() {},
    };
  }

  override close(): void {
    void this.bytes?.close();
    this.bytes = undefined;
    super.close();
  }

  private async finish(write: WriteOptions, hasHeader: boolean): Promise<void> {
    const { table, comparison } = this;
    const { sheet } = table;
    comparison.finish();
    // Undoing edits that cancel each other out leaves the table as it is, but the journal must record it.
    const hasLine = this.journal?.hasLine === true;
    if (comparison.isSame && !hasLine) return;
    let file!: StagedFile;
    const { log, hasFormulas } = await writeEdited(
      sheet,
      { ...table, hasHeader },
      comparison,
      this.transaction.isDryRun,
      async (members) => {
        file = this.newFile();
        for await (const bytes of writeZip(members, MAX_RATIO)) await file.write(bytes);
      },
    );
    this.changed = log.hasChanges;
    if (!this.changed) {
      if (!hasLine) return file.abort();
      file = this.newFile();
      const { size, slice } = this.original.stored;
      for (let at = 0; at < size; at += 2 ** 20) await file.write(slice(at, at + 2 ** 20));
    } else if (hasFormulas) this.setup.notes.note(STALE_NOTE, { file: this.name });
    await file.commit();
    if (table.leftOut() > 0 || comparison.changesEnds(MOST_SUSPECTS)) await assertSameTable(table, this.stagedPath);
    this.replaceOnCommit(write, async (preview) => {
      for (const line of log.lines()) await preview.line(line);
    });
  }
}
