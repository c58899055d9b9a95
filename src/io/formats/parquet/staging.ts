// Holds rows in a private file of delimited text, which both csvu and DuckDB read.
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { RESULTS, Region, bytes, ints, kernel } from "../../../core/kernel/index.js";
import { Batch, Slots, type Row } from "../../../core/table/index.js";
import { sqlText } from "../../../support/duckdb/index.js";
import { tempFolderError } from "../../temp-folder.js";
import { StagedText } from "./staged-text.js";

const [SEPARATOR, QUOTE] = [0x1f, 0x1e];
const READ_BUFFER = 4 * 2 ** 20;
/** DuckDB prepares every column anew for each buffer, so one should hold this many rows if the memory allows. */
const BUFFER_ROWS = 8192;
const MAX_READ_BUFFER = 16 * 2 ** 20;

export class Staging implements Iterable<Row> {
  /** The size of the file. */
  size = 0;
  readonly text: StagedText;
  private readonly blocks: { readonly size: number; readonly linesBefore: number }[] = [];
  private descriptor: number | undefined;

  constructor(
    private readonly file: string,
    private readonly width: number,
    hasEmptyStrings: boolean,
    private readonly budget = 0,
  ) {
    this.text = new StagedText(hasEmptyStrings, (at, size) => this.append(bytes.subarray(at, at + size), 0));
    this.descriptor = inTempFolder(() => openSync(file, "w+"));
  }

  /** Adds whole records, whose lines count from 1 after `linesBefore` others. */
  append(block: Uint8Array, linesBefore: number): void {
    inTempFolder(() => writeFileSync(this.descriptor!, block));
    this.blocks.push({ size: block.length, linesBefore });
    this.size += block.length;
  }

  *batches(): Generator<Batch> {
    const { width, text } = this;
    text.flush();
    const [block, slots] = [new Region(), new Slots(text.inputName, width)];
    let position = 0;
    try {
      for (const { size, linesBefore } of this.blocks) {
        block.reserve(size);
        this.read(block.at, size, position);
        position += size;
        for (let at = block.at, end = at + size, line = 0, origin = NaN; at < end;) {
          const count = kernel.unstageRows(at, end, slots.address(0), slots.capacity, width, line, origin, linesBefore);
          slots.backing.reset(at, (at = ints[RESULTS]!));
          ({ line, origin } = slots.row(count - 1));
          yield new Batch(slots.rows, count, 0, slots.stride);
        }
      }
    } finally {
      block.dispose();
      slots.dispose();
    }
  }

  *[Symbol.iterator](): Iterator<Row> {
    for (const batch of this.batches()) yield* batch;
  }

  /** The SQL for a table with the columns `c0`, `c1`, … */
  table(types: readonly string[]): string {
    this.text.flush();
    const columns = types.map((type, index) => `c${index}: ${sqlText(type)}`);
    const longest = this.text.longest + 1024;
    const wanted = Math.min((BUFFER_ROWS * this.size) / (this.text.length + 1), this.budget / 32, MAX_READ_BUFFER);
    return `read_csv(${sqlText(this.file)}, columns = {place: 'VARCHAR', ${columns.join()}}, auto_detect = false,
      header = false, delim = chr(${SEPARATOR}), quote = chr(${QUOTE}), escape = chr(${QUOTE}), new_line = '\\n',
      allow_quoted_nulls = false, hive_partitioning = false,
      max_line_size = ${longest}, buffer_size = ${Math.max(READ_BUFFER, Math.floor(wanted), 2 * longest)})`;
  }

  /** Freeing a large file takes a while, so another thread does it. */
  async remove(): Promise<void> {
    this.dispose();
    await rm(this.file).catch((error) => Promise.reject(tempFolderError(error)));
  }

  dispose(): void {
    this.text.dispose();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private read(at: number, size: number, position: number): void {
    inTempFolder(() => {
      if (readSync(this.descriptor!, bytes, at, size, position) < size)
        throw new Error("a temporary file was cut short");
    });
  }
}

function inTempFolder<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw tempFolderError(error);
  }
}
