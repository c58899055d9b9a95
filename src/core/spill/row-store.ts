import { intAt, kernel } from "../kernel/index.js";
import type { Row, Workspace } from "../table/index.js";
import { ByteLog, ON_DISK } from "./byte-log.js";
import { PackedRowView, packedSize } from "./packed-rows.js";

/**
 * Keeps copies of rows, with their lines, within `--memory`. A row that it gives out lasts until the store is next
 * used, and setting its cells does not change the store.
 */
export class RowStore implements Iterable<Row> {
  length = 0;
  private readonly view = new PackedRowView();

  /** A store whose `log` holds other things too cannot be iterated. */
  constructor(
    workspace: Workspace,
    private readonly log = new ByteLog(workspace),
  ) {
    workspace.own(this);
  }

  /** Returns a reference for `get`: a whole number, never 0. */
  add(row: Row): number {
    const { log } = this;
    let end = kernel.packRow(row.at, row.width, log.next, log.limit);
    if (end === 0) {
      log.reserve(packedSize(row));
      end = kernel.packRow(row.at, row.width, log.next, log.limit);
    }
    if (this.length++ === 0) this.view.file = row.file;
    return log.commit(end);
  }

  get(reference: number): Row {
    return this.view.show(reference < ON_DISK ? reference | 0 : this.log.load(reference, this.sizeAt(reference)));
  }

  /** The rows in the order added. */
  *[Symbol.iterator](): Iterator<Row> {
    for (const { start, end } of this.log.allSegments()) {
      for (let reference = start; reference < end; reference += this.sizeAt(reference)) yield this.get(reference);
    }
  }

  /** Gives the memory back early, and leaves the store empty. */
  dispose(): void {
    this.log.dispose();
    this.view.dispose();
    this.length = 0;
  }

  private sizeAt(reference: number): number {
    return intAt(this.log.load(reference, 4));
  }
}
