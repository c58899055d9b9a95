// Where a step's result goes. The last step's result goes to the destination.
import { CsvuError } from "../core/diagnostics/index.js";
import { Header, Row, RowMaker, rowByRow, wrongWidth } from "../core/table/index.js";
import type { Batch, Cell, Field, Output, Projection, Workspace } from "../core/table/index.js";
import { yieldToEventLoop, shouldYield } from "../io/cleanup.js";
import type { TableWriter, WriterParts } from "../io/formats/contract.js";
import type { Host } from "../io/host.js";
import type { WriteOptions } from "../io/options.js";
import type { Destination } from "../io/output/destination.js";
import { isStdout } from "../io/output/open-sink.js";
import type { OutBuffer } from "../io/output/out-buffer.js";

export interface StepOutput extends Output {
  /** Whether the step's input has a header. */
  inputHasHeader: boolean;
  /** Passes on what a batch gave. */
  afterBatch(): Promise<void>;
  finish(): Promise<void>;
  /** The step has failed. */
  fail(error: unknown): Promise<void>;
}

export function misuse(message: string): CsvuError {
  return new CsvuError(message, { code: "usage", hint: "a command calls out.header once, before its first row" });
}

export function writesHeader(options: WriteOptions, hasHeader: boolean): boolean {
  return options.outputHeader || (hasHeader && !options.noOutputHeader);
}

export class FinalOutput implements StepOutput {
  inputHasHeader = true;
  readonly path: string | undefined;
  readonly format: string | undefined;
  readonly terminal: Output["terminal"];
  readonly buffer: OutBuffer;
  private writer: TableWriter | undefined;
  private maker: RowMaker | undefined;
  private width = -1;

  constructor(
    private readonly destination: Destination,
    private readonly options: WriteOptions,
    private readonly workspace: Workspace,
    host: Host,
  ) {
    this.buffer = destination.buffer;
    this.path = isStdout(options.outputFilename) ? undefined : options.outputFilename;
    this.format = options.to;
    const terminal = this.path === undefined && !options.inplace ? host.terminal : undefined;
    this.terminal = terminal && { ...terminal, allowColors: () => destination.allowColors?.() };
  }

  get full(): boolean {
    return this.buffer.full;
  }

  /** Whether from now on the bytes for a row depend on that row alone. */
  get isRowIndependent(): boolean {
    return !this.destination.startTable || (this.writer?.isRowIndependent?.() ?? false);
  }

  get parts(): WriterParts | undefined {
    return this.writer?.sharing;
  }

  header(fields: readonly (string | Field)[], settings?: { readonly invented?: boolean }): void {
    const header = new Header(fields);
    const { names } = header;
    const { startTable } = this.destination;
    if (this.writer || !startTable) throw misuse("a header was not expected");
    if (names.length === 0) return;
    const withHeader = writesHeader(this.options, this.inputHasHeader || settings?.invented === true);
    this.writer = startTable(names, withHeader, header.fields);
    this.width = names.length;
  }

  row(given: Row | readonly Cell[]): void {
    const row = given instanceof Row ? given : this.made(given);
    if (row.width !== this.width)
      throw this.writer ? wrongWidth(row.width, this.width) : misuse("a row came before the header");
    this.writer!.row(row);
  }

  rows(batch: Batch, chosen?: Projection): void {
    const fits = batch.length > 0 && (chosen?.view ?? batch.at(0)).width === this.width;
    if (fits && this.writer?.rows) this.writer.rows(batch, chosen);
    else rowByRow(this, batch, chosen);
  }

  text(content: string | Uint8Array): void {
    if (typeof content === "string") this.buffer.text(content);
    else this.buffer.bytes(content);
  }

  async drain(): Promise<void> {
    await this.buffer.flush();
    if (shouldYield()) await yieldToEventLoop();
  }

  /** A small result is held back, so that an error leaves stdout empty. A long one flows as its input does. */
  async afterBatch(): Promise<void> {
    if (this.buffer.started || this.buffer.full) await this.buffer.flush();
  }

  async finish(): Promise<void> {
    await this.writer?.end?.();
  }

  /** Once stdout has some rows it gets all those above the error, wherever the batches happened to end. */
  async fail(): Promise<void> {
    const isPrinting = this.path === undefined && !this.options.inplace;
    if (isPrinting) await this.afterBatch().catch(() => undefined);
  }

  private made(cells: readonly Cell[]): Row {
    if (!this.writer) throw misuse("a row came before the header");
    return (this.maker ??= new RowMaker(this.workspace, this.width)).make(cells);
  }
}
