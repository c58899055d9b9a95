// Uniform samples of a stream of unknown length. Only basic arithmetic is used, which is the same on every machine.
import { NumberList, RowStore } from "../../core/spill/index.js";
import { option, type Option, type Row, type Workspace } from "../../core/table/index.js";
import type { Random } from "./source.js";

export function sizeOption(things: string, min: number): { num: Option<number> } {
  const aliases = [`num-${things}`];
  return { num: option.integer({ short: "n", aliases, min, default: 1, help: `How many ${things} to pick` }) };
}

/** Reservoir sampling by Vitter's algorithm X, which draws numbers only for the items that it takes. */
export class Reservoir {
  private offered = 0;
  private taken = 0;
  /** The chance that all items since the last one taken are passed over, and how far it may fall before one is not. */
  private chance = 1;
  private threshold: number;
  private readonly slots: NumberList;
  private readonly displaced: NumberList;

  constructor(
    private readonly size: number,
    private readonly random: Random,
    workspace: Workspace,
  ) {
    this.threshold = random();
    this.slots = new NumberList(workspace);
    this.displaced = new NumberList(workspace);
  }

  /** Whether the next item is taken. A later one may displace it. */
  takesNext(): boolean {
    const { size } = this;
    let slot = this.offered++;
    if (slot >= size) {
      this.chance *= (this.offered - size) / this.offered;
      if (this.chance > this.threshold) return false;
      this.chance = 1;
      this.threshold = this.random();
      slot = Math.floor(this.random() * size);
      this.displaced.set(this.slots.get(slot), 1);
    }
    this.slots.set(slot, this.taken++);
    return true;
  }

  /** Of all the items that were taken, in their order, those that make the sample. */
  *survivors<Item>(taken: Iterable<Item>): Generator<Item> {
    let position = 0;
    for (const item of taken) if (this.displaced.get(position++) === 0) yield item;
  }
}

/** A sample of rows within `--memory`, given back in the order offered. */
export class RowSample implements Iterable<Row> {
  private readonly reservoir: Reservoir;
  private readonly taken: RowStore;

  constructor(size: number, random: Random, workspace: Workspace) {
    this.reservoir = new Reservoir(size, random, workspace);
    this.taken = new RowStore(workspace);
  }

  /** `shape` gives what is kept of a row that is taken. */
  offer(row: Row, shape?: (row: Row) => Row): void {
    if (this.reservoir.takesNext()) this.taken.add(shape ? shape(row) : row);
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.reservoir.survivors(this.taken);
  }
}
