import { CsvuError } from "../diagnostics/index.js";
import { bytes, doubles, ints, kernel, writeText } from "../kernel/index.js";
import type { Backing } from "./backing.js";

/** A cell of a row that is built as an array. Null is written as an empty cell, unless the format has nulls. */
export type Cell = string | null;

/** @internal The file that each tag of a stack stands for. A tag stays with a row that is copied or stored. */
export const taggedFiles = new Map<number, string>();

/**
 * A view of one record's bytes, which decodes a cell only when asked. It lasts as long as its batch: to keep a row,
 * add it to a store or take its `texts()`.
 */
export class Row {
  constructor(
    readonly backing: Backing,
    /** The address of the row's slot in the heap. */
    readonly at: number,
    readonly width: number,
  ) {}

  get file(): string | undefined {
    const { origin } = this;
    return (origin < 0 ? taggedFiles.get(origin) : undefined) ?? this.backing.file;
  }

  /** The physical line where the record starts, or 0 for a row that a command made. */
  get line(): number {
    return doubles[(this.at >> 3) - 2]!;
  }

  /** Where the record starts in the file that is being edited in place. Otherwise NaN, or a stack's negative tag. */
  get origin(): number {
    return doubles[(this.at >> 3) - 1]!;
  }

  /** Says which record this row stands for, in messages and in an in-place edit. */
  setPlace(line: number, origin: number): void {
    doubles[(this.at >> 3) - 2] = line;
    doubles[(this.at >> 3) - 1] = origin;
  }

  /** The address of a cell's value, for code that works on bytes. */
  start(index: number): number {
    return ints[(this.at >> 2) + 2 * index]!;
  }

  end(index: number): number {
    return ints[(this.at >> 2) + 2 * index + 1]!;
  }

  isEmpty(index: number): boolean {
    return this.start(index) === this.end(index);
  }

  /** Whether the cell is empty because there is no value at all, as for a JSON null. */
  isNull(index: number): boolean {
    return this.start(index) === 0;
  }

  /** The cell. The result may hold on to 32 KiB of its batch, so use `ownText` for many strings that stay. */
  text(index: number): string {
    this.check(index);
    return this.backing.decode(this.start(index), this.end(index));
  }

  /** The cell, as a string that shares no memory. Slower than `text`. */
  ownText(index: number): string {
    this.check(index);
    return bytes.utf8Slice(this.start(index), this.end(index));
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let index = 0; index < this.width; index++) texts.push(this.text(index));
    return texts;
  }

  /** Whether a cell holds the same text as one of another row. */
  equals(index: number, other: Row, otherIndex: number): boolean {
    const length = this.end(index) - this.start(index);
    if (length !== other.end(otherIndex) - other.start(otherIndex)) return false;
    return kernel.equalBytes(this.start(index), other.start(otherIndex), length) !== 0;
  }

  set(index: number, text: Cell): void {
    this.check(index);
    if (text === null) return this.point(index, 0, 0);
    const { edits } = this.backing;
    edits.reserve(text.length > 65_536 ? Buffer.byteLength(text) : text.length * 3);
    const start = edits.next;
    edits.next = writeText(text, start);
    this.point(index, start, edits.next);
  }

  /** Sets a cell to that of another row, without decoding it. */
  copy(index: number, source: Row, sourceIndex: number): void {
    const start = source.start(sourceIndex);
    if (start === 0) return this.point(index, 0, 0);
    const length = source.end(sourceIndex) - start;
    const { edits } = this.backing;
    edits.reserve(length);
    kernel.copyCell(this.at + 8 * index, edits.next, start, length);
    edits.next += length;
  }

  /** Makes a cell refer to UTF-8 that is in the heap already, and stays there as long as the row. */
  point(index: number, start: number, end: number): void {
    ints[(this.at >> 2) + 2 * index] = start;
    ints[(this.at >> 2) + 2 * index + 1] = end;
  }

  private check(index: number): void {
    if (!(index >= 0 && index < this.width)) throw noSuchCell(index, this.width);
  }
}

function noSuchCell(index: number, width: number): CsvuError {
  return new CsvuError(`there is no cell ${index} in a row of ${width}`, { code: "field", hint: "indexes start at 0" });
}
