import { CsvuError } from "../core/diagnostics/index.js";
import { Header, Row, RowBuffer, rowByRow } from "../core/table/index.js";
import type { Batch, Cell, Field, Projection, RowSource, Workspace } from "../core/table/index.js";
import { misuse, type StepOutput } from "./outputs.js";

/** Thrown into a step whose successor wants no more rows. */
export class StopReading extends Error {}

/** Hands batches from one step to the next. The two take turns, so neither runs ahead. */
export class Link implements StepOutput {
  inputHasHeader = true;
  readonly path = undefined;
  readonly format = undefined;
  readonly terminal = undefined;
  private table: { header: Header; hasHeader: boolean; rows: RowBuffer } | undefined;
  private state: "filling" | "offered" | "taken" = "filling";
  private end: { error?: unknown; failed: boolean } | undefined;
  private lent: Batch | undefined;
  private closed = false;
  private wake: (() => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly name: string,
  ) {}

  get full(): boolean {
    return this.table?.rows.full ?? false;
  }

  header(fields: readonly (string | Field)[], settings?: { readonly invented?: boolean }): void {
    if (this.table) throw misuse("a header was not expected");
    const rows = this.workspace.own(new RowBuffer(fields.length, this.name));
    this.table = {
      header: new Header(fields, this.name),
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

  lend(batch: Batch): void {
    const isCopied = !this.table || this.table.rows.length > 0 || batch.length === 0;
    if (isCopied || batch.at(0).width !== this.table!.rows.width) this.rows(batch);
    // A batch remembers where its loop is, so each step has its own.
    else this.lent = batch.slice(0);
  }

  text(): void {
    throw new CsvuError("a step that writes text must be the last", { code: "usage", hint: 'declare output: "text"' });
  }

  async drain(): Promise<void> {
    if (this.table && (this.lent || this.table.rows.length > 0)) {
      this.state = "offered";
      this.signal();
      await this.until(() => this.state === "filling" || this.closed);
      this.lent = undefined;
      if (!this.closed) this.table.rows.clear();
    }
    if (this.closed) throw new StopReading();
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
    return this.lent ?? this.table!.rows.batch();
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
