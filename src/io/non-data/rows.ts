// Leaves totals and footers out of a table in any format other than delimited text, which has its own way.
import { Batch, RowBuffer, type Row, type RowSource } from "../../core/table/index.js";
import { unknownCellError, withoutUnknownCells } from "../../core/table/unknown-cells.js";
import type { ReadSetup } from "../formats/contract.js";
import { withBatches } from "../input/with-batches.js";
import type { Line, Verdict } from "./judge.js";
import { KEPT_OF_STREAM, MOST_SUSPECTS, mayEndTable, mayStartTable } from "./suspects.js";

/** Formats that people lay out like a page. The others hold records, of which none is a footer. */
const PAGE_FORMATS = ["xlsx", "fixed", "tabs", "md", "html"];

type Setup = Pick<ReadSetup, "name" | "format" | "options" | "requests" | "notes" | "workspace">;

/** A cell whose value is unknown is an error only for a command that reads it. */
function cellsOf(row: Row): string[] {
  return Array.from({ length: row.width }, (_, index) => (unknownCellError(row, index) ? "" : row.text(index)));
}

class DataRows {
  /** Copies of the first rows, from which the columns and their sums are known. */
  private readonly kept: RowBuffer;
  private isKeptWhole = true;
  /** The last rows so far, while they may end the table. The two buffers take turns. */
  private held: RowBuffer;
  private spare: RowBuffer;
  private readonly queue: Batch[] = [];
  private state: "new" | "reading" | "ended" = "new";
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly source: RowSource,
    private readonly setup: Setup,
  ) {
    const buffer = (): RowBuffer => setup.workspace.own(new RowBuffer(source.header.width, setup.name));
    [this.kept, this.held, this.spare] = [buffer(), buffer(), buffer()];
  }

  async next(): Promise<Batch | undefined> {
    for (;;) {
      const ready = this.queue.shift();
      if (ready?.length) return ready;
      if (ready) continue;
      if (this.failure) throw this.failure.error;
      if (this.state === "ended") return undefined;
      const batch = await this.read();
      if (this.state === "new" && batch?.length && this.mayStart(batch.at(0))) await this.startAt(batch);
      else if (batch) this.pass(batch);
      else await this.end();
    }
  }

  private mayStart(row: Row): boolean {
    return mayStartTable(cellsOf(row), this.source.header.width);
  }

  /** The rows before an error are delivered first. */
  private async read(): Promise<Batch | undefined> {
    try {
      return this.failure ? undefined : await this.source.next();
    } catch (error) {
      this.failure = { error };
      return undefined;
    }
  }

  private keep(batch: Batch): void {
    for (let at = 0; at < batch.length && (this.isKeptWhole &&= this.kept.bytes < KEPT_OF_STREAM); at++)
      withoutUnknownCells(this.kept.add(batch.at(at)));
  }

  /** Reads ahead, since a first row of totals is known by the rows under it. */
  private async startAt(first: Batch): Promise<void> {
    const ahead = this.setup.workspace.own(new RowBuffer(this.source.header.width, this.setup.name));
    let batch: Batch | undefined = first;
    for (; batch; batch = await this.read()) {
      for (const row of batch) ahead.add(row);
      if (ahead.bytes >= KEPT_OF_STREAM) break;
    }
    const rows = [...ahead.batch()];
    const count = rows.slice(0, MOST_SUSPECTS).findIndex((row) => !this.mayStart(row));
    const [top, rest] = [rows.slice(0, Math.max(0, count)), rows.slice(Math.max(0, count))];
    const isSkipped = this.setup.options.inputSkipBeforeNumDataRows !== undefined;
    this.pass(new Batch(rest));
    const stay = isSkipped ? top : await this.judged(top, [...this.kept.batch()], !batch, "first");
    this.queue.unshift(new Batch(stay));
  }

  private pass(batch: Batch): void {
    const { held, spare } = this;
    const { width } = this.source.header;
    this.state = "reading";
    this.keep(batch);
    let cut = batch.length;
    while (cut > 0 && batch.length - cut < MOST_SUSPECTS && mayEndTable(cellsOf(batch.at(cut - 1)), width)) cut--;
    const released = cut > 0 ? held.length : Math.max(0, held.length + batch.length - MOST_SUSPECTS);
    spare.clear();
    for (const row of [...held.batch().slice(released), ...batch.slice(cut)]) spare.add(row);
    this.queue.push(held.batch().slice(0, released), batch.slice(0, cut));
    [this.held, this.spare] = [spare, held];
  }

  private async end(): Promise<void> {
    const last = [...this.held.batch()];
    const kept = [...this.kept.batch()];
    this.state = "ended";
    // The first row is what the others are compared with.
    if (this.isKeptWhole && last.length === kept.length) this.queue.push(new Batch(last.splice(0, 1)));
    const body = this.isKeptWhole ? kept.slice(0, kept.length - last.length) : kept;
    const isSettled = this.failure !== undefined || this.setup.options.skipFooter !== undefined;
    this.queue.push(new Batch(isSettled ? last : await this.judged(last, body, this.isKeptWhole, "last")));
  }

  /** Those of `rows` that stay. */
  private async judged(rows: Row[], body: readonly Row[], isWhole: boolean, edge: "first" | "last"): Promise<Row[]> {
    if (rows.length === 0) return rows;
    const { judge } = await import("./judge.js");
    const lines = rows.map((row): Line => ({
      cells: cellsOf(row),
      line: row.line,
      isSetApart: false,
      uncalculated: this.source.header.indexes().filter((index) => unknownCellError(row, index)),
    }));
    const readRows = async (visit: (row: Row) => boolean): Promise<boolean> => body.every(visit) && isWhole;
    const verdicts = await judge(
      lines,
      {
        header: this.source.header,
        separator: undefined,
        hasFooters: PAGE_FORMATS.includes(this.setup.format),
        readRows,
      },
      this.setup,
      edge,
    );
    return rows.filter((row, at) => this.stays(row, verdicts.get(lines[at]!)));
  }

  private stays({ line }: Row, verdict: Verdict | undefined): boolean {
    if (!verdict || "cells" in verdict) return true;
    if (verdict.note) this.setup.notes.note(verdict.note, { file: this.setup.name, line });
    return false;
  }
}

export function withoutNonData(source: RowSource, setup: Setup): RowSource {
  const rows = new DataRows(source, setup);
  return withBatches(source, () => rows.next());
}
