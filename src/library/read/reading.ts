// One pass over a source.
import { CsvuError, Notes } from "../../core/diagnostics/index.js";
import { Batch, Workspace, type Header, type Table } from "../../core/table/index.js";
import { Inputs } from "../../run/inputs.js";
import type { Plan } from "../../run/plan.js";
import { libraryHost } from "../host.js";
import { TableClient } from "../worker/table-client.js";
import { postProcessor, type Fields, type PostProcess } from "./post-process.js";
import { layOut } from "./layout.js";
import { converterFor, recordMaker, type RecordMaker } from "./record-maker.js";
import type { Origin } from "./source.js";
import { typedColumn } from "./typed-columns.js";
import type { ReadOptions } from "./types.js";

/** Few enough for most records to be garbage by the next collection, which then need not move them. */
const BATCH_ROWS = 512;

export class Reading {
  /** The fields of the records. */
  header!: Header;
  private readonly notes = new Notes();
  private readonly workspace: Workspace;
  private readonly inputs: Inputs;
  private readonly client = new TableClient();
  private table!: Table;
  private make!: RecordMaker;
  private postProcess: PostProcess | undefined;
  private rows = new Batch([]);
  private rest = this.rows;
  /** Why the first row of `rest` does not fit the types. */
  private invalid: CsvuError | undefined;
  private failure: { error: unknown } | undefined;

  private constructor(
    private readonly origin: Origin,
    private readonly plan: Plan,
    private readonly options: ReadOptions,
  ) {
    this.workspace = new Workspace(plan.run.memory);
    this.inputs = new Inputs(plan.read, libraryHost(), this.workspace, this.notes);
    this.inputs.readFormat = (setup) => this.client.read(setup);
  }

  static async open(origin: Origin, plan: Plan, options: ReadOptions): Promise<Reading> {
    const reading = new Reading(origin, plan, options);
    try {
      await reading.start();
      return reading;
    } catch (error) {
      await reading.close();
      throw reading.located(error);
    }
  }

  /** The result is never empty. The records before an error are returned before it is thrown. */
  async next(): Promise<unknown[] | undefined> {
    for (;;) {
      if (this.failure) throw this.failure.error;
      if (this.invalid) await this.skipInvalid(this.invalid);
      while (this.rest.length === 0) {
        const batch = await this.table.next().catch((error: unknown) => Promise.reject(this.located(error)));
        if (!batch) return undefined;
        this.rest = batch;
      }
      const records = this.takeRecords();
      if (this.postProcess) this.postProcessAll(records, this.postProcess);
      if (records.length > 0) return records;
    }
  }

  /** The line of a record that the last `next` returned. */
  lineOf(index: number): number {
    return this.rows.at(index).line;
  }

  noteLines(): string[] {
    if (this.plan.run.quiet) return [];
    this.inputs.warnOfUnusedSheet();
    return [...this.client.noteLines, ...this.notes.lines()];
  }

  async close(): Promise<void> {
    await this.inputs.close();
    this.workspace.dispose();
    await this.client.close();
  }

  private async start(): Promise<void> {
    const { options } = this;
    const { input, file } = this.origin;
    // Only the first rows can tell a column's decimal mark and date order.
    const requests = { skipSample: Object.values(options.types ?? {}).every((type) => type === "string") };
    const table = (this.table = await (this.plan.steps[0]!.stacks
      ? this.inputs.openStack([input], () => requests)
      : this.inputs.open(input, true, requests)));
    const layout = layOut(table.header, options);
    const owner = { name: table.name, header: layout.named, notes: table.notes };
    const columns = layout.taken.map(({ name, index }) => {
      const type = layout.types.get(index);
      if (type) return typedColumn(owner, index, type);
      return { name, index, convert: converterFor(table.declaredTypes?.[index], options.null !== undefined) };
    });
    this.header = layout.header;
    this.postProcess = postProcessor(layout, options, file);
    this.make = recordMaker(columns, options.arrays === true && !this.postProcess);
  }

  /** Stops before a row that does not fit, so that the program meets records and errors in the order of the file. */
  private takeRecords(): unknown[] {
    const records: unknown[] = [];
    this.rows = this.rest.slice(0, BATCH_ROWS);
    try {
      this.make(this.rows, records);
    } catch (error) {
      if (!(error instanceof CsvuError)) throw error;
      this.invalid = this.located(error);
    }
    this.rest = this.rest.slice(records.length);
    return records;
  }

  private async skipInvalid(error: CsvuError): Promise<void> {
    const { onInvalid } = this.options;
    if (!onInvalid) throw error;
    const row = this.rest.at(0);
    const cells = this.table.header.indexes().map((index) => row.ownText(index));
    this.invalid = undefined;
    this.rest = this.rest.slice(1);
    await onInvalid(error, cells);
  }

  private postProcessAll(records: unknown[], postProcess: PostProcess): void {
    let index = 0;
    try {
      for (; index < records.length; index++)
        records[index] = postProcess(records[index] as Fields, this.lineOf(index));
    } catch (error) {
      this.failure = { error };
      records.length = index;
    }
  }

  /** A source with no name has a placeholder name, which must not appear as an error's `file`. */
  located<Thrown>(error: Thrown): Thrown {
    const { input, file } = this.origin;
    if (error instanceof CsvuError && typeof input !== "string" && error.file === input.name) error.file = file;
    return error;
  }
}
