import { Region, SLOT_HEAD, ints } from "../../kernel/index.js";
import { RowStore } from "../../spill/index.js";
import { Backing, Row, RowBuffer, Workspace, type Header, type RowSource } from "../../table/index.js";
import type { ReadSetup } from "../format-contract.js";

/** The rows are read back once and in order, which a file does as well as memory. */
const MEMORY = 16 * 2 ** 20;

/** Rows of any width that wait for their header. Their cells are given as bytes in the heap. */
export class WaitingRows {
  private readonly store: RowStore;
  private readonly slot: Region;
  private readonly backing: Backing;
  private row: Row;

  constructor(private readonly setup: ReadSetup) {
    const { workspace, name } = setup;
    this.store = new RowStore(workspace.own(new Workspace(Math.min(workspace.budget, MEMORY))));
    this.slot = workspace.own(new Region());
    this.backing = workspace.own(new Backing(name));
    this.slot.reserve(SLOT_HEAD);
    this.row = new Row(this.backing, this.slot.at + SLOT_HEAD, 0);
  }

  /** Starts a row of nulls. */
  start(line: number): void {
    this.row.setPlace(line, NaN);
    this.clear(0);
  }

  /** The bytes must stay until `keep`. A `start` of 0 is null. */
  point(index: number, start: number, end: number): void {
    if (index >= this.row.width) this.widen(index + 1);
    this.row.point(index, start, end);
  }

  /** For one cell a row, which `point` has reached. */
  set(index: number, text: string): void {
    this.backing.reset();
    this.row.set(index, text);
  }

  keep(): void {
    this.store.add(this.row);
  }

  /** The rows that were kept, cut or padded to the header. */
  table(header: Header, hasHeader: boolean): RowSource {
    const { store, setup } = this;
    if (header.width === 0) store.dispose();
    const buffer = setup.workspace.own(new RowBuffer(header.width, setup.name));
    const stored = store[Symbol.iterator]();
    this.widen(header.width);
    const next: RowSource["next"] = async () => {
      buffer.clear();
      for (let item; !buffer.full && !(item = stored.next()).done;) {
        buffer.add(item.value.width === header.width ? item.value : this.fitted(item.value));
      }
      if (buffer.length > 0) return buffer.batch();
      store.dispose();
      return undefined;
    };
    return { header, hasHeader, next };
  }

  private fitted(source: Row): Row {
    this.start(source.line);
    const width = Math.min(source.width, this.row.width);
    ints.copyWithin(this.row.at >> 2, source.at >> 2, (source.at >> 2) + 2 * width);
    return this.row;
  }

  private widen(width: number): void {
    const old = this.row.width;
    this.slot.reserve(SLOT_HEAD + 8 * width, SLOT_HEAD + 8 * old);
    this.row = new Row(this.backing, this.slot.at + SLOT_HEAD, width);
    this.clear(old);
  }

  private clear(from: number): void {
    const { row } = this;
    for (let index = from; index < row.width; index++) row.point(index, 0, 0);
  }
}
