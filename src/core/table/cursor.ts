import { Batch } from "./batch.js";
import type { Row } from "./row.js";
import type { RowSource } from "./table.js";

/** Reads a table row by row, to walk several side by side: `cursor.take() ?? (await cursor.refill())`. */
export class RowCursor {
  private batch = new Batch([]);
  private index = 0;

  constructor(private readonly source: RowSource) {}

  /** The next row, if the current batch has one. */
  take(): Row | undefined {
    return this.index < this.batch.length ? this.batch.at(this.index++) : undefined;
  }

  /** The first row of the next batch; undefined at the end. Earlier rows are gone after this. */
  async refill(): Promise<Row | undefined> {
    this.batch = (await this.source.next()) ?? new Batch([]);
    this.index = 0;
    return this.take();
  }
}
