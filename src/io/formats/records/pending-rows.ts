// Stores rows until their header is known.
import { Region, SLOT_HEAD, bytes, ints } from "../../../core/kernel/index.js";
import { RowStore } from "../../../core/spill/index.js";
import {
  Backing,
  Row,
  RowBuffer,
  Workspace,
  type Cell,
  type Header,
  type RowSource,
} from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";

/** The rows are read back once and in order, which a file does as well as memory. */
const MEMORY = 16 * 2 ** 20;
/** A wider row is stored sparsely. Otherwise records that each have different keys would take quadratic space. */
const WIDE = 256;

/** Rows of any width that wait for their header. Their cells are given as bytes in the heap. */
export class PendingRows {
  private readonly store: RowStore;
  private readonly slot: Region;
  private readonly backing: Backing;
  private row: Row;
  /** The fields that a wide row has been given. */
  private readonly given: number[] = [];
  /** A wide row as it is stored: those cells, and then a list of their fields. */
  private readonly sparse: Region;
  /** How many rows were stored before they became wide. */
  private narrowRows = 0;

  constructor(private readonly setup: ReadSetup) {
    const { workspace, name } = setup;
    this.store = new RowStore(workspace.own(new Workspace(Math.min(workspace.budget, MEMORY))));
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
    if (this.row.width <= WIDE) this.narrowRows++;
    this.store.add(this.row.width <= WIDE ? this.row : this.packed());
  }

  /** The rows that were kept, cut or padded to the header. */
  table(header: Header, hasHeader: boolean): RowSource {
    const { store, setup } = this;
    if (header.width === 0) store.dispose();
    const buffer = setup.workspace.own(new RowBuffer(header.width, setup.name));
    const stored = store[Symbol.iterator]();
    this.widen(header.width);
    let count = 0;
    const next: RowSource["next"] = async () => {
      buffer.clear();
      for (let item; !buffer.full && !(item = stored.next()).done;) {
        if (count++ >= this.narrowRows) buffer.add(this.unpacked(item.value));
        else buffer.add(item.value.width === header.width ? item.value : this.fitted(item.value));
      }
      if (buffer.length > 0) return buffer.batch();
      store.dispose();
      return undefined;
    };
    return { header, hasHeader, next };
  }

  private fitted(source: Row): Row {
    this.row.setPlace(source.line, NaN);
    this.clear(0);
    const width = Math.min(source.width, this.row.width);
    ints.copyWithin(this.row.at >> 2, source.at >> 2, (source.at >> 2) + 2 * width);
    return this.row;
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
