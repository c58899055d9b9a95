import type { Row, Workspace } from "../table/index.js";
import { NumberList } from "./number-list.js";
import { RowStore } from "./row-store.js";

/** How many replaced rows may build up, beyond one for each id, before the store is compacted. */
const SLACK = 4096;

/** One row for each of the ids 0, 1, 2, …, which may be replaced any number of times, within `--memory`. */
export class LatestRows {
  private store: RowStore;
  private spare: RowStore;
  private readonly references: NumberList;
  private size = 0;

  constructor(workspace: Workspace) {
    this.store = new RowStore(workspace);
    this.spare = new RowStore(workspace);
    this.references = new NumberList(workspace);
  }

  /** The row lasts until the next call of `get` or `set`. */
  get(id: number): Row | undefined {
    const reference = this.references.get(id);
    return reference === 0 ? undefined : this.store.get(reference);
  }

  set(id: number, row: Row): void {
    this.references.set(id, this.store.add(row));
    if (id >= this.size) this.size = id + 1;
    if (this.store.length > 2 * this.size + SLACK) this.compact();
  }

  delete(id: number): void {
    if (id < this.size) this.references.set(id, 0);
  }

  clear(): void {
    this.store.dispose();
    this.references.dispose();
    this.size = 0;
  }

  private compact(): void {
    for (let id = 0; id < this.size; id++) {
      const row = this.get(id);
      if (row) this.references.set(id, this.spare.add(row));
    }
    this.store.dispose();
    [this.store, this.spare] = [this.spare, this.store];
  }
}
