// Fills DuckDB's vectors a batch at a time, in the memory layout that its C API documents.
import type * as Bindings from "@duckdb/node-bindings";
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { Arena, bytes, writeText } from "../../core/kernel/index.js";
import type { RowStore } from "../../core/spill/index.js";
import { Slots, type Batch, type Row } from "../../core/table/index.js";
import { CellKind, DAY, POWERS_OF_TEN, formOf, nanosecondsOf, wholeInstantOf } from "../../core/values/index.js";
import type { DateColumn, Decimal, NumberColumn } from "../../core/values/index.js";
import type { ColumnPlan } from "./tables.js";

const VECTOR_SIZE = 2048;
/** A batch of wide rows has fewer of them. */
const BATCH_CELLS = 2 ** 18;
/** A string is its length and then up to this many bytes, or else its first four bytes and its address. */
const INLINE = 12;
const WORD = 2 ** 32;

/** Rows of one width, in batches that fit a vector. */
export function* storedBatches(rows: RowStore): Generator<Batch> {
  const [first] = rows;
  if (!first) return;
  const { file, width } = first;
  const slots = new Slots(file, width, Math.min(VECTOR_SIZE, rows.length, Math.ceil(BATCH_CELLS / width)));
  try {
    yield* rows.batches(slots, width);
  } finally {
    slots.dispose();
  }
}

/** Writes one vector after another. A batch has at most `VECTOR_SIZE` rows. */
export class VectorWriter {
  private readonly words = new Int32Array(4 * VECTOR_SIZE);
  private readonly validity = new Uint8Array(VECTOR_SIZE / 8).fill(0xff);
  private hasNulls = false;
  private readonly computed = new Arena(16_384);

  constructor(private readonly duckdb: typeof Bindings) {}

  texts(vector: Bindings.Vector, batch: Batch, plan: ColumnPlan): void {
    const longBytes = this.listTexts(batch, plan);
    if (longBytes > 0) this.placeLongTexts(vector, batch.length, longBytes);
    this.flush(vector, 16 * batch.length);
    this.computed.reset();
  }

  /** Each number takes `width` words of 32 bits. */
  numbers(vector: Bindings.Vector, batch: Batch, column: NumberColumn, scale: number, width: 2 | 4): void {
    const { words } = this;
    const { units, kinds, length, scale: ownScale } = column.vector(batch);
    const [factor, divisor] = [10 ** Math.max(0, scale - ownScale), 10 ** Math.max(0, ownScale - scale)];
    for (let index = 0, at = 0; index < length; index++, at += width) {
      let value = (units[index]! * factor) / divisor;
      const isPlain = kinds[index] === CellKind.number && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      if (!isPlain && (kinds[index] === CellKind.missing || !column.read(batch.at(index)))) {
        this.setNull(index);
        continue;
      }
      if (!isPlain) value = column.long ? NaN : column.units * (POWERS_OF_TEN[scale - column.scale] ?? NaN);
      if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
        words[at] = value;
        words[at + 1] = Math.floor(value / WORD);
        if (width === 4) words[at + 2] = words[at + 3] = value < 0 ? -1 : 0;
      } else {
        this.setInteger(at, width, column.exact, scale);
      }
    }
    this.flush(vector, 4 * width * length);
  }

  days(vector: Bindings.Vector, batch: Batch, plan: ColumnPlan, column: DateColumn): void {
    const { words } = this;
    const dates = column.vector(batch);
    for (let index = 0, { length } = batch; index < length; index++) {
      if (dates?.kinds[index] === CellKind.number && dates.forms[index] === 0) {
        words[index] = dates.instants[index]! / DAY;
      } else {
        const row = batch.at(index);
        const text = plan.value(row);
        if (text === null) this.setNull(index);
        else words[index] = parseDay(text, row);
      }
    }
    this.flush(vector, 4 * batch.length);
  }

  timestamps(vector: Bindings.Vector, batch: Batch, column: DateColumn): void {
    const { instants, forms, kinds, length } = column.vector(batch)!;
    for (let index = 0; index < length; index++) {
      const date = kinds[index] === CellKind.odd ? column.date(batch.at(index)) : undefined;
      if (date) this.setMicroseconds(2 * index, wholeInstantOf(date), formOf(date));
      else if (kinds[index] === CellKind.number) this.setMicroseconds(2 * index, instants[index]!, forms[index]!);
      else this.setNull(index);
    }
    this.flush(vector, 8 * length);
  }

  dispose(): void {
    this.computed.dispose();
  }

  /** A double holds the microseconds of any whole second exactly, but has no room for the rest in far years. */
  private setMicroseconds(at: number, instant: number, form: number): void {
    const high = Math.floor((1000 * instant) / WORD);
    const low = 1000 * instant - high * WORD + Math.floor(nanosecondsOf(form) / 1000);
    this.words[at] = low;
    this.words[at + 1] = low < WORD ? high : high + 1;
  }

  private setInteger(at: number, width: number, number: Decimal, scale: number): void {
    let units = (number.units * 10n ** BigInt(scale)) / 10n ** BigInt(number.scale);
    for (let word = 0; word < width; word++, units >>= 32n) this.words[at + word] = Number(BigInt.asIntN(32, units));
  }

  /** Returns the size of the texts that are not inline. Those have their address in the heap for now. */
  private listTexts(batch: Batch, plan: ColumnPlan): number {
    const { words, computed } = this;
    const { verbatim } = plan;
    let heap = new DataView(bytes.buffer);
    let longBytes = 0;
    for (let index = 0, at = 0, count = batch.length; index < count; index++, at += 4) {
      const row = batch.at(index);
      let start = 0;
      let length = 0;
      if (verbatim?.test(row)) {
        start = row.start(verbatim.index);
        length = row.end(verbatim.index) - start;
      } else {
        const text = plan.value(row);
        if (text === null) {
          this.setNull(index);
        } else {
          computed.reserve(text.length > 65_536 ? Buffer.byteLength(text) : 3 * text.length);
          start = computed.next;
          length = (computed.next = writeText(text, start)) - start;
        }
        if (heap.buffer !== bytes.buffer) heap = new DataView(bytes.buffer);
      }
      words[at] = length;
      words[at + 1] = heap.getInt32(start, true) & firstBytes(length);
      if (length > INLINE) {
        words[at + 2] = start;
        longBytes += length;
      } else {
        words[at + 2] = heap.getInt32(start + 4, true) & firstBytes(length - 4);
        words[at + 3] = heap.getInt32(start + 8, true) & firstBytes(length - 8);
      }
    }
    return longBytes;
  }

  /** A call for each text would take most of the time. So the vector gets them as one, and each points into that. */
  private placeLongTexts(vector: Bindings.Vector, count: number, size: number): void {
    const { words, computed, duckdb } = this;
    computed.reserve(size);
    const joined = computed.next;
    for (let at = 0, offset = 0; at < 4 * count; at += 4) {
      const length = words[at]!;
      if (length <= INLINE) continue;
      bytes.copyWithin(joined + offset, words[at + 2]!, words[at + 2]! + length);
      words[at + 2] = offset;
      offset += length;
    }
    duckdb.vector_assign_string_element_len(vector, 0, bytes.subarray(joined, joined + size));
    const stored = Buffer.from(duckdb.vector_get_data(vector, 16));
    if (stored.readUInt32LE(0) !== size) throw new RangeError("DuckDB did not take a column's text");
    const [low, high] = [stored.readUInt32LE(8), stored.readInt32LE(12)];
    for (let at = 0; at < 4 * count; at += 4) {
      if (words[at]! <= INLINE) continue;
      const address = low + words[at + 2]!;
      words[at + 2] = address;
      words[at + 3] = address < WORD ? high : high + 1;
    }
  }

  private setNull(index: number): void {
    this.validity[index >> 3]! &= ~(1 << (index & 7));
    this.hasNulls = true;
  }

  private flush(vector: Bindings.Vector, size: number): void {
    const { duckdb, validity } = this;
    duckdb.copy_data_to_vector(vector, 0, this.words.buffer, 0, size);
    if (!this.hasNulls) return;
    duckdb.vector_ensure_validity_writable(vector);
    duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
    validity.fill(0xff);
    this.hasNulls = false;
  }
}

/** A declared type holds whatever the cells are, so a value may have a time, or be nothing else. */
function parseDay(text: string, row: Row): number {
  if (/^\d{4}-\d\d-\d\d/.test(text)) return Date.parse(text.slice(0, 10)) / DAY;
  const hint = "correct the cell, or give --text";
  throw new CsvuError(`${quoted(text)} is not a day`, { file: row.file, line: row.line, hint });
}

/** The mask that keeps so many bytes of a word. */
function firstBytes(count: number): number {
  return count >= 4 ? -1 : count <= 0 ? 0 : (1 << (8 * count)) - 1;
}
