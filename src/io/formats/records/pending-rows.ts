// Stores rows until their header is known.
import { Region, SLOT_HEAD, bytes, ints } from "../../../core/kernel/index.js";
import { ByteLog } from "../../../core/spill/byte-log.js";
import { RowStore } from "../../../core/spill/index.js";
import { PACKED_LINE } from "../../../core/spill/packed-rows.js";
import {
  Backing,
  Row,
  RowBuffer,
  Slots,
  type Batch,
  Workspace,
  type Cell,
  type Header,
  type Projection,
  type RowSource,
} from "../../../core/table/index.js";
import type { ByteSink } from "../../output/byte-sink.js";
import type { ReadSetup } from "../contract.js";

/** The rows are read back once and in order, which a file does as well as memory. */
const MEMORY = 16 * 2 ** 20;
const PIECE = 256 * 1024;
/** A wider row is stored sparsely. Otherwise records that each have different keys would take quadratic space. */
export const WIDE = 256;

/** Adds to the lines of the packed rows that are whole before `end`, and returns where those rows end. */
function shiftLines(start: number, end: number, lines: number): number {
  const heap = new DataView(bytes.buffer);
  let at = start;
  for (let size; at + 4 <= end && at + (size = heap.getInt32(at, true)) <= end; at += size)
    heap.setFloat64(at + PACKED_LINE, heap.getFloat64(at + PACKED_LINE, true) + lines, true);
  return at;
}

/** Rows of any width that wait for their header. Their cells are given as bytes in the heap. */
export class PendingRows {
  /** The rows that are not wide, packed. The kernel may add to it. */
  readonly log: ByteLog;
  private readonly narrow: RowStore;
  private readonly wide: RowStore;
  private readonly slot: Region;
  private readonly backing: Backing;
  private row: Row;
  /** The fields that a wide row has been given. */
  private readonly given: number[] = [];
  /** A wide row as it is stored: those cells, and then a list of their fields. */
  private readonly sparse: Region;
  private slots: Slots | undefined;

  constructor(private readonly setup: Pick<ReadSetup, "name" | "workspace">) {
    const { workspace, name } = setup;
    const memory = workspace.own(new Workspace(Math.min(workspace.budget, MEMORY)));
    this.log = new ByteLog(memory);
    this.narrow = new RowStore(memory, this.log);
    this.wide = new RowStore(memory);
    this.slot = workspace.own(new Region());
    this.sparse = workspace.own(new Region());
    this.backing = workspace.own(new Backing(name));
    this.slot.reserve(SLOT_HEAD);
    this.row = new Row(this.backing, this.slot.at + SLOT_HEAD, 0);
  }

  /** Starts a row of nulls. */
  start(line: number): void {
    this.row.setPlace(line, NaN);
    if (this.row.width <= WIDE) return this.clear(0);
    for (const index of this.given) this.row.point(index, 0, 0);
    this.given.length = 0;
  }

  /** Keeps a whole row. The array may have holes. */
  add(cells: readonly Cell[], line: number): void {
    this.start(line);
    this.backing.reset();
    const put = (index: number): void => {
      this.point(index, 0, 0);
      this.row.set(index, cells[index] ?? null);
    };
    if (cells.length > WIDE) for (const index of Object.keys(cells)) put(Number(index));
    else for (let index = 0; index < cells.length; index++) put(index);
    this.keep();
  }

  /** Keeps some cells of each row, for `moveTo`. */
  addAll(batch: Batch, chosen: Projection): void {
    this.narrow.addAll(batch, chosen);
  }

  /** The bytes must stay until `keep`. A `start` of 0 is null. */
  point(index: number, start: number, end: number): void {
    if (index >= this.row.width) this.widen(index + 1);
    if (this.row.width > WIDE && this.row.start(index) === 0) this.given.push(index);
    this.row.point(index, start, end);
  }

  /** For a cell that `point` has reached. A row may have only one such text, though in several cells. */
  set(index: number, text: string): void {
    this.backing.reset();
    this.row.set(index, text);
  }

  keep(): void {
    if (this.row.width <= WIDE) this.narrow.add(this.row);
    else this.wide.add(this.packed());
  }

  /** Writes the rows that are not wide, packed, and forgets them. */
  async moveTo(sink: ByteSink): Promise<void> {
    const { log } = this;
    for (const { start, end } of log.allSegments()) {
      for (let reference = start, length; reference < end; reference += length) {
        const at = log.load(reference, (length = log.runLength(reference, end)));
        await sink.write(bytes.subarray(at, at + length));
      }
    }
    log.dispose();
  }

  /** Forgets the rows so far. */
  forget(): void {
    this.narrow.dispose();
    this.wide.dispose();
    // The log would start again with small pieces, each of which is a batch.
    this.log.reserve(PIECE);
  }

  /** The rows so far, for a table that is not wide and whose `width` is known while it is read. */
  *drain(width: number): Generator<Batch, undefined> {
    const { workspace, name } = this.setup;
    yield* this.narrow.batches((this.slots ??= workspace.own(new Slots(name, width))), width);
    this.forget();
  }

  /** Keeps the rows that `moveTo` wrote on another thread, which counted their lines from `linesBefore` on. */
  addPacked(packed: Uint8Array, linesBefore: number): void {
    const { log } = this;
    const data = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
    // A piece at a time, so that it stays in the processor's cache until it is written.
    for (let done = 0; done < data.length;) {
      log.reserve(data.readInt32LE(done));
      const start = log.next;
      const end = Math.min(log.limit, start + data.length - done);
      // `set` would copy from shared memory a byte or a word at a time; `fill` is a plain memcpy.
      bytes.fill(data.subarray(done, done + end - start), start, end);
      log.commit(shiftLines(start, end, linesBefore));
      done += log.next - start;
    }
  }

  /** The rows that were kept, cut or padded to the header. */
  table(header: Header, hasHeader: boolean): RowSource {
    this.widen(Math.max(header.width, this.row.width));
    const batches = this.batches(header.width);
    return { header, hasHeader, next: async () => batches.next().value };
  }

  private *batches(width: number): Generator<Batch, undefined> {
    const { workspace, name } = this.setup;
    const stored = this.row.width;
    if (width > 0) yield* this.narrow.batches(workspace.own(new Slots(name, width, undefined, stored)), stored);
    this.narrow.dispose();
    const buffer = workspace.own(new RowBuffer(width, name));
    this.row = new Row(this.backing, this.row.at, width);
    for (const packed of width > 0 ? this.wide : []) {
      buffer.add(this.unpacked(packed));
      if (!buffer.full) continue;
      yield buffer.batch();
      buffer.clear();
    }
    if (buffer.length > 0) yield buffer.batch();
    this.wide.dispose();
  }

  private packed(): Row {
    const { given, sparse, row } = this;
    const slotSize = SLOT_HEAD + 8 * (given.length + 1);
    // The kernel may read some bytes past the end of a cell.
    sparse.reserve(slotSize + 4 * given.length + 64);
    const list = sparse.at + slotSize;
    const packed = new Row(this.backing, sparse.at + SLOT_HEAD, given.length + 1);
    packed.setPlace(row.line, NaN);
    given.forEach((index, at) => packed.point(at, row.start(index), row.end(index)));
    ints.set(given, list >> 2);
    packed.point(given.length, list, list + 4 * given.length);
    return packed;
  }

  private unpacked(packed: Row): Row {
    const { row } = this;
    row.setPlace(packed.line, NaN);
    this.clear(0);
    const count = packed.width - 1;
    for (let at = 0; at < count; at++) {
      const index = bytes.readInt32LE(packed.start(count) + 4 * at);
      if (index < row.width) row.point(index, packed.start(at), packed.end(at));
    }
    return row;
  }

  private widen(width: number): void {
    const old = this.row.width;
    this.slot.reserve(SLOT_HEAD + 8 * width, SLOT_HEAD + 8 * old);
    this.row = new Row(this.backing, this.slot.at + SLOT_HEAD, width);
    this.clear(old);
    for (let index = 0; old <= WIDE && width > WIDE && index < old; index++) this.given.push(index);
  }

  private clear(from: number): void {
    const { row } = this;
    if (row.width > WIDE) ints.fill(0, (row.at >> 2) + 2 * from, (row.at >> 2) + 2 * row.width);
    else for (let index = from; index < row.width; index++) row.point(index, 0, 0);
  }
}
