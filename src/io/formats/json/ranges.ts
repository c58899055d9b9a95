// Parsing a file of JSON Lines in ranges of bytes, so that threads can share it.
import { Batch } from "../../../core/table/index.js";
import type { RangeEnd, RangeReader } from "../../input/range-reader.js";
import type { TextSource } from "../../input/text-source.js";
import type { ReadSetup } from "../contract.js";
import { WIDE } from "../records/pending-rows.js";
import { JsonReader } from "./reader.js";
import type { JsonRecords } from "./records.js";
import type { Reading } from "./scanner.js";
import type { SeenTypes } from "./stored-types.js";

const LEAST_PROBE = 1024;
const MOST_PROBE = 4 * 2 ** 20;

interface RecordsEnd extends RangeEnd {
  /** The fields, in the order in which the range's rows have them. */
  readonly names: readonly string[];
  readonly types: SeenTypes;
}

/** Its batches are empty, because the rows wait in `records` until the last key is known. */
export class JsonRanges implements RangeReader {
  readonly records: JsonRecords;
  readTo = 0;
  private readonly reader: JsonReader;
  private reading: Reading;
  private stopAt = Infinity;
  private isRange = false;
  private ended = false;

  constructor(
    setup: ReadSetup,
    private readonly text: TextSource,
    /** Text past this length is left out. */
    private readonly length = Infinity,
  ) {
    this.reader = new JsonReader(setup, { fill: (at, max) => this.fill(at, max) }, "lines");
    this.records = this.reader.records;
    this.reading = this.reader.documents();
  }

  get hasReadRows(): boolean {
    return this.offset > 0;
  }

  get offset(): number {
    return this.readTo - this.reader.scanner.unread;
  }

  get linesBefore(): number {
    return this.reader.scanner.line - 1;
  }

  get canJump(): boolean {
    return this.text.file !== undefined && !this.text.repaired && this.records.fieldNames.length <= WIDE;
  }

  async next(end: number): Promise<Batch | undefined> {
    if (this.ended || this.readTo >= end || (this.isRange && end === Infinity)) return undefined;
    this.stopAt = end;
    await this.reader.scanner.refill();
    this.ended = this.reading.next().done === true;
    return new Batch([]);
  }

  startRange(offset: number): void {
    this.isRange = true;
    this.records.types.clear();
    this.jump(offset, 1);
  }

  endRange(): RecordsEnd {
    const { fieldNames: names, types } = this.records;
    const { mayBeLegacy } = this.text;
    return { end: this.offset, lines: this.linesBefore, mayBeLegacy, names, types: types.seen(names.length) };
  }

  /** Only this reader may add a field, since the fields are in the order first seen. */
  agreesWith({ names, end }: RecordsEnd): boolean {
    const { fieldNames } = this.records;
    return (
      this.offset === this.readTo && end <= this.length && names.every((name, index) => name === fieldNames[index])
    );
  }

  skipRange({ end, lines, mayBeLegacy, types }: RecordsEnd): void {
    this.text.mayBeLegacy &&= mayBeLegacy;
    this.records.types.merge(types);
    this.jump(end, this.linesBefore + lines + 1);
  }

  guessBorder(offset: number): number {
    for (let size = LEAST_PROBE; size <= MOST_PROBE; size *= 16) {
      const at = this.text.file?.readAt(offset, size).indexOf("\n{") ?? -1;
      if (at >= 0) return offset + at + 1;
    }
    return Infinity;
  }

  private async fill(at: number, max: number): Promise<number> {
    const left = this.canJump && this.readTo < this.stopAt ? this.stopAt - this.readTo : Infinity;
    // The scanner asks again after a short piece, and would so read past the border.
    const size = left <= max ? left : Math.min(max, Math.ceil(left / 2));
    const count = this.readTo < this.length ? Math.min(await this.text.fill(at, size), this.length - this.readTo) : 0;
    this.readTo += count;
    return count;
  }

  private jump(offset: number, line: number): void {
    this.text.file!.seek(offset);
    this.readTo = offset;
    this.ended = false;
    this.reader.scanner.restartAt(line);
    this.reading = this.reader.documents();
  }
}
