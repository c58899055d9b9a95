// The two places where a step's result can go: the destination, or the next step.
import { takeTurn, turnIsDue } from "../io/cleanup.js";
import type { TableWriter } from "../io/formats.js";
import type { Host } from "../io/host.js";
import type { WriteOptions } from "../io/options.js";
import type { Destination } from "../io/output/destination.js";
import { isStdout } from "../io/output/open-sink.js";
import type { OutBuffer } from "../io/output/out-buffer.js";
import { CsvuError, Header, Row, RowBuffer, RowMaker, rowByRow, wrongWidth } from "../table/index.js";
import type { Batch, Cell, Output, Projection, RowSource, Workspace } from "../table/index.js";

export interface StepOutput extends Output {
  /** Whether the step's input has a header. */
  inputHasHeader: boolean;
  /** Passes on what a batch gave. */
  afterBatch(): Promise<void>;
  finish(): Promise<void>;
  /** The step has failed. */
  fail(error: unknown): Promise<void>;
}

/** Thrown into a step whose successor wants no more rows. */
export class Enough extends Error {}

function misuse(message: string): CsvuError {
  return new CsvuError(message, { code: "usage", hint: "a command calls out.header once, before its first row" });
}

export function writesHeader(options: WriteOptions, hasHeader: boolean): boolean {
  return options.outputHeader || (hasHeader && !options.noOutputHeader);
}

export class FinalOutput implements StepOutput {
  inputHasHeader = true;
  readonly path: string | undefined;
  readonly format: string | undefined;
  readonly terminal: Host["terminal"];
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
    this.terminal = this.path === undefined && !options.inplace ? host.terminal : undefined;
  }

  get full(): boolean {
    return this.buffer.full;
  }

  /** Whether from now on the bytes for a row depend on that row alone. */
  get isSteady(): boolean {
    return !this.destination.startTable || (this.writer?.isSteady?.() ?? false);
  }

  header(names: readonly string[], settings?: { readonly invented?: boolean }): void {
    const { startTable } = this.destination;
    if (this.writer || !startTable) throw misuse("a header was not expected");
    if (names.length === 0) return;
    this.writer = startTable(names, writesHeader(this.options, this.inputHasHeader || settings?.invented === true));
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
    if (turnIsDue()) await takeTurn();
  }

  /** A small result is held back, so that an error leaves stdout empty. A long one flows as its input does. */
  async afterBatch(): Promise<void> {
    if (this.buffer.started || this.buffer.full) await this.buffer.flush();
  }

  async finish(): Promise<void> {
    await this.writer?.end?.();
  }

  /** Once stdout has some rows it gets all those above the fault, wherever the batches happened to end. */
  async fail(): Promise<void> {
    const isPrinting = this.path === undefined && !this.options.inplace;
    if (isPrinting) await this.afterBatch().catch(() => undefined);
  }

  private made(cells: readonly Cell[]): Row {
    if (!this.writer) throw misuse("a row came before the header");
    return (this.maker ??= new RowMaker(this.workspace, this.width)).make(cells);
  }
}

/** Hands batches from one step to the next. The two take turns, so neither runs ahead. */
export class Link implements StepOutput {
  inputHasHeader = true;
  readonly path = undefined;
  readonly format = undefined;
  readonly terminal = undefined;
  private invented = false;
  private table: { header: Header; hasHeader: boolean; rows: RowBuffer } | undefined;
  private state: "filling" | "offered" | "taken" = "filling";
  private end: { error?: unknown; failed: boolean } | undefined;
  private closed = false;
  private wake: (() => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly name: string,
    private readonly before: Link | undefined,
  ) {}

  /** Whether this step or one before it made a table of its own, such as a summary. */
  get isInvented(): boolean {
    return this.invented || (this.before?.isInvented ?? false);
  }

  get full(): boolean {
    return this.table?.rows.full ?? false;
  }

  header(names: readonly string[], settings?: { readonly invented?: boolean }): void {
    if (this.table) throw misuse("a header was not expected");
    this.invented = settings?.invented === true;
    const rows = this.workspace.own(new RowBuffer(names.length, this.name));
    this.table = {
      header: new Header([...names], this.name),
      hasHeader: this.inputHasHeader || settings?.invented === true,
      rows,
    };
    this.signal();
  }

  row(row: Row | readonly Cell[]): void {
    if (!this.table) throw misuse("a row came before the header");
    if (row instanceof Row) this.table.rows.add(row);
    else this.table.rows.addCells(row);
  }

  rows(batch: Batch, chosen?: Projection): void {
    rowByRow(this, batch, chosen);
  }

  text(): void {
    throw new CsvuError("a step that writes text must be the last", { code: "usage", hint: 'declare output: "text"' });
  }

  async drain(): Promise<void> {
    if (this.table && this.table.rows.length > 0) {
      this.state = "offered";
      this.signal();
      await this.until(() => this.state === "filling" || this.closed);
      if (!this.closed) this.table.rows.clear();
    }
    if (this.closed) throw new Enough();
  }

  afterBatch(): Promise<void> {
    return this.drain();
  }

  finish(): Promise<void> {
    return this.stopWith({ failed: false });
  }

  fail(error: unknown): Promise<void> {
    return this.stopWith({ error, failed: true });
  }

  /** For the next step: the table, as soon as it has a header. */
  async source(): Promise<RowSource> {
    await this.until(() => this.table !== undefined || this.end !== undefined);
    if (!this.table && this.end?.failed) throw this.end.error;
    const { header = new Header([], this.name), hasHeader = true } = this.table ?? {};
    return { header, hasHeader, next: () => this.next() };
  }

  /** For the next step: it wants no more. */
  close(): void {
    this.closed = true;
    this.signal();
  }

  private async next(): Promise<Batch | undefined> {
    if (this.state === "taken") this.state = "filling";
    this.signal();
    await this.until(() => this.state === "offered" || this.end !== undefined);
    if (this.state !== "offered") {
      if (this.end!.failed) throw this.end!.error;
      return undefined;
    }
    this.state = "taken";
    return this.table!.rows.batch();
  }

  /** The rows so far go first, as they would through a pipe. */
  private async stopWith(end: { error?: unknown; failed: boolean }): Promise<void> {
    await this.drain().catch(() => undefined);
    this.end = end;
    this.signal();
  }

  private signal(): void {
    for (const resume of this.wake.splice(0)) resume();
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!isReady()) await new Promise<void>((resolve) => this.wake.push(resolve));
  }
}
