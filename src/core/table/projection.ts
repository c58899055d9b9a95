import { Region, allocate, free, ints, kernel } from "../kernel/index.js";
import { Batch } from "./batch.js";
import { wrongWidth } from "./row-buffer.js";
import type { Cell, Row } from "./row.js";
import { Slots } from "./slots.js";
import type { Workspace } from "./workspace.js";

/** Shows rows with their cells chosen, reordered or joined by new ones, without copying any value. */
export class Projection {
  private readonly slots: Slots;
  private batchSlots: Slots | undefined;
  private readonly addresses = new Region();
  /** With `indexes`, for a kernel function that projects rows itself. */
  readonly view: Row;
  indexes: number;

  /** Each index names the cell of the given row that goes to its place; -1 makes an empty cell. */
  constructor(workspace: Workspace, indexes: readonly number[]) {
    this.slots = new Slots(undefined, indexes.length, 1);
    this.view = this.slots.row(0);
    this.indexes = allocate(4 * indexes.length);
    ints.set(indexes, this.indexes >> 2);
    workspace.own(this);
  }

  /** The result lasts until the next call, and no longer than `row`. Setting its cells leaves `row` as it is. */
  of(row: Row): Row {
    const { view } = this;
    view.backing.edits.reset();
    view.backing.file = row.backing.file;
    kernel.projectRow(row.at, this.indexes, view.width, view.at);
    return view;
  }

  /** Like `of`, for all rows of a batch at once. */
  ofAll(batch: Batch): Batch {
    const { length } = batch;
    const { width } = this.view;
    if (length === 0) return batch;
    if (!this.batchSlots || this.batchSlots.capacity < length) {
      this.batchSlots?.dispose();
      this.batchSlots = new Slots(undefined, width, length + (length >> 1));
    }
    const slots = this.batchSlots;
    slots.backing.reset();
    slots.backing.file = batch.at(0).backing.file;
    this.addresses.reserve(4 * length);
    batch.listAddresses(this.addresses.at, 0, length, 0);
    kernel.projectRows(this.addresses.at, length, this.indexes, width, slots.row(0).at);
    slots.row(length - 1);
    return new Batch(slots.rows, length, 0, slots.stride);
  }

  dispose(): void {
    this.slots.dispose();
    this.batchSlots?.dispose();
    this.addresses.dispose();
    free(this.indexes);
    this.indexes = 0;
  }
}

/** Turns arrays of cells into rows, one at a time. */
export class RowMaker {
  private readonly slots: Slots;
  private readonly row: Row;

  constructor(workspace: Workspace, width: number) {
    this.slots = workspace.own(new Slots(undefined, width, 1));
    this.row = this.slots.row(0);
  }

  /** The result lasts until the next call. Cells that are not given are null. */
  make(cells: readonly Cell[], line = 0, origin = NaN): Row {
    const { row } = this;
    if (cells.length > row.width) throw wrongWidth(cells.length, row.width);
    row.backing.edits.reset();
    row.setPlace(line, origin);
    for (let index = 0; index < row.width; index++) row.set(index, cells[index] ?? null);
    return row;
  }

  /** Gives the memory back early. */
  dispose(): void {
    this.slots.dispose();
  }
}
