// Reading a file of delimited text in ranges of bytes, so that threads can share it.
import type { Batch, RowSource } from "../../../core/table/index.js";
import { TextSource } from "../../input/text-source.js";
import { CR, LF } from "./dialect.js";
import { TAIL } from "./edges.js";
import { CsvReader } from "./reader.js";

const PROBE = 16 * 1024;

/** What another reader must know to go on after a range. */
export interface RangeEnd {
  readonly end: number;
  readonly lines: number;
  readonly mayBeLegacy: boolean;
}

/** A reader that can stop at an offset, and jump to another. */
export class RangeReader {
  /** Blank lines mean something else above the first row. */
  hasReadRows = false;

  private constructor(
    private readonly reader: CsvReader,
    private readonly text: TextSource,
  ) {}

  static of(source: RowSource): RangeReader | undefined {
    if (!(source instanceof CsvReader) || !(source.text instanceof TextSource)) return undefined;
    const reader = new RangeReader(source, source.text);
    return reader.canJump ? reader : undefined;
  }

  /** Where the next record starts. */
  get offset(): number {
    return this.reader.window.offsetBase + this.reader.window.position;
  }

  /** The end of the bytes that were read ahead. */
  get readTo(): number {
    return this.offset + this.reader.window.unread;
  }

  get linesBefore(): number {
    return this.reader.window.line - 1;
  }

  /** This can become false, as when the text turns out to be Windows-1252. */
  get canJump(): boolean {
    return this.text.file !== undefined && this.reader.isContextFree;
  }

  /**
   * The next whole records before `end`. There may be none although `offset` is before `end`, if a record crosses it.
   */
  async next(end: number): Promise<Batch | undefined> {
    this.reader.window.stopAt = end;
    const batch = await this.reader.next();
    this.hasReadRows ||= batch !== undefined;
    return batch;
  }

  /** Lines count from 1 again. */
  startRange(offset: number): void {
    this.jump(offset, 1);
  }

  endRange(): RangeEnd {
    return { end: this.offset, lines: this.linesBefore, mayBeLegacy: this.text.mayBeLegacy };
  }

  /** Steps over a range that starts at `offset` and that another reader has read. */
  skipRange({ end, lines, mayBeLegacy }: RangeEnd): void {
    this.text.mayBeLegacy &&= mayBeLegacy;
    this.jump(end, this.linesBefore + lines + 1);
  }

  /**
   * A likely start of a record, at or soon after `offset`. Only reading up to it can tell for sure.
   * Infinity among the last lines of the file, which must be read together.
   */
  guessBorder(offset: number): number {
    const data = this.text.file?.readAt(offset, PROBE) ?? Buffer.alloc(0);
    const { quote, separator } = this.reader.layout.dialect;
    let border = data.indexOf(LF) + 1;
    while (border > 0 && quote !== "") {
      const next = data.indexOf(quote, border);
      const isEdge = (at: number): boolean => data[at] === LF || data[at] === CR || separator.includes(char(data, at));
      // If the next quote ends a cell, this line end is inside that cell.
      if (next < 0 || isEdge(next - 1) || !(isEdge(next + 1) || char(data, next + 1) === quote)) break;
      border = data.indexOf(LF, next) + 1;
    }
    // The last byte may be a CR whose LF lies beyond.
    const guess = offset + (border || data.indexOf(LF) + 1 || data.subarray(0, -1).indexOf(CR) + 1);
    return this.text.file?.readAt(guess + TAIL, 1).length === 0 ? Infinity : guess;
  }

  private jump(offset: number, line: number): void {
    this.text.file!.seek(offset);
    this.reader.replay.fileEnd = offset;
    this.reader.window.restartAt(offset, line);
  }
}

function char(data: Buffer, at: number): string {
  return String.fromCharCode(data[at] ?? 0);
}
