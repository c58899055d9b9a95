import { KeyBuckets, KeyIndex, NumberList } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";
import type { CellState } from "./cells.js";
import { GroupedCell } from "./grouped-cell.js";

/** A table of this many texts stays in the processor's cache. */
const MAX_LISTED = 16_384;

/** Counts the different texts of each group. The first ones go into a hash table, and any others into buckets. */
export class DistinctCells implements CellState {
  private readonly cell: GroupedCell;
  private readonly listed: KeyIndex;
  private readonly others: KeyBuckets;
  private readonly counts: NumberList;

  constructor(workspace: Workspace, index: number) {
    this.cell = new GroupedCell(workspace, index);
    this.listed = new KeyIndex(workspace);
    this.others = new KeyBuckets(workspace);
    this.counts = new NumberList(workspace);
  }

  add(group: number, row: Row): void {
    const { listed } = this;
    const cell = this.cell.set(group, row);
    if (listed.findBytes(cell.start, cell.length) >= 0) return;
    if (cell.respell(group, row) && listed.findBytes(cell.start, cell.length) >= 0) return;
    if (listed.size >= MAX_LISTED || listed.full) return this.others.add(cell.start, cell.length);
    listed.addBytes(cell.start, cell.length);
    this.counts.increase(group, 1);
  }

  result(group: number): string {
    if (!this.others.isEmpty) this.others.drain((start) => this.counts.increase(GroupedCell.groupAt(start), 1));
    return String(this.counts.get(group));
  }
}
