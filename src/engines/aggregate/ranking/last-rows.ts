import { NumberList, RowStore } from "../../../core/spill/index.js";
import type { Row, Workspace } from "../../../core/table/index.js";

/** Pruning has a fixed cost, which this many rows make up for. */
const SLACK = 512;

/** Keeps the last rows of each group. Older ones are pruned whenever they outnumber those that count. */
export class LastRows {
  private store: RowStore;
  private spare: RowStore;
  private readonly groupOfRow: NumberList;
  private readonly heldOfGroup: NumberList;
  private resultLength = 0;

  constructor(
    workspace: Workspace,
    private readonly limit: number,
  ) {
    this.store = new RowStore(workspace);
    this.spare = new RowStore(workspace);
    this.groupOfRow = new NumberList(workspace);
    this.heldOfGroup = new NumberList(workspace);
  }

  add(group: number, row: Row): void {
    if (this.heldOfGroup.increase(group, 1) <= this.limit) this.resultLength++;
    this.groupOfRow.set(this.store.length, group);
    this.store.add(row);
    if (this.store.length >= 2 * this.resultLength + SLACK) this.prune();
  }

  /** In the order added. */
  rows(): Iterable<Row> {
    if (this.store.length > this.resultLength) this.prune();
    return this.store;
  }

  private prune(): void {
    const { store, spare, groupOfRow, heldOfGroup } = this;
    let position = 0;
    for (const row of store) {
      const group = groupOfRow.get(position++);
      if (heldOfGroup.get(group) > this.limit) {
        heldOfGroup.increase(group, -1);
      } else {
        groupOfRow.set(spare.length, group);
        spare.add(row);
      }
    }
    store.dispose();
    [this.store, this.spare] = [spare, store];
  }
}
