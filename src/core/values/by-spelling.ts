import type { Reading, Row, Spelling } from "../table/index.js";

/** For a column of stacked inputs: one reader for each input's cells, made when its first row comes. */
export class BySpelling<Reader> {
  readonly readers = new Map<Partial<Reading>, Reader>();

  constructor(
    readonly ofRow: NonNullable<Spelling["ofRow"]>,
    private readonly create: (reading: Partial<Reading>, file: string | undefined) => Reader,
  ) {}

  /** With no row, it is the reader for a cell that may be from any input. */
  reader(row?: Row): Reader {
    const reading = this.ofRow(row);
    let reader = this.readers.get(reading);
    if (!reader) this.readers.set(reading, (reader = this.create(reading, row?.file)));
    return reader;
  }
}
