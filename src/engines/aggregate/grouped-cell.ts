import { bytes, intAt } from "../../core/kernel/index.js";
import { KeyBytes } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";

/** No UTF-8 starts with this byte, so the cells of group 0 can stand for themselves. */
const IN_GROUP = 0xff;

/** A cell that is not empty and the number of its group, as one key in the heap. */
export class GroupedCell {
  start = 0;
  length = 0;
  private readonly key: KeyBytes;

  constructor(
    workspace: Workspace,
    private readonly index: number,
  ) {
    this.key = new KeyBytes(workspace);
  }

  static groupAt(start: number): number {
    return bytes[start] === IN_GROUP ? intAt(start + 1) >>> 0 : 0;
  }

  /** The key lasts until the next call, and no longer than the row. */
  set(group: number, row: Row): this {
    if (group === 0) {
      this.start = row.start(this.index);
      this.length = row.end(this.index) - this.start;
      return this;
    }
    const key = this.key.clear().byte(IN_GROUP);
    for (let shift = 0; shift < 32; shift += 8) key.byte((group >>> shift) & 0xff);
    key.cell(row, this.index);
    this.start = key.at;
    this.length = key.length;
    return this;
  }
}
