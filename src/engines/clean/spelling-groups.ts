// The distinct spellings in a field, with their counts, and the groups that twins form among them.
import { KeyBytes, KeyIndex, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { Projection, type Row, type Workspace } from "../../core/table/index.js";

/** Spellings are numbered in order of first appearance. A group goes by the number of its first spelling. */
export class SpellingGroups {
  private readonly keys: KeyIndex;
  private readonly store: RowStore;
  private readonly counts: NumberList;
  /** A union-find forest, in which a parent always has the lower number. */
  private readonly parents: NumberList;
  private readonly hasTwin: NumberList;
  private readonly listed: Projection;

  constructor(
    private readonly workspace: Workspace,
    private readonly field: number,
  ) {
    this.keys = new KeyIndex(workspace);
    this.store = new RowStore(workspace);
    this.counts = new NumberList(workspace);
    this.parents = new NumberList(workspace);
    this.hasTwin = new NumberList(workspace);
    this.listed = new Projection(workspace, [field, -1, -1]);
  }

  /** Counts the row's cell. It goes by its bytes, since two encodings of é are two spellings. */
  add(row: Row): void {
    const start = row.start(this.field);
    const id = this.keys.addBytes(start, row.end(this.field) - start);
    if (this.counts.increase(id, 1) > 1) return;
    this.parents.set(id, id);
    this.store.add(this.listed.of(row));
  }

  /** Each spelling with its number. No row may be added afterwards. */
  *spellings(): Generator<[id: number, text: string]> {
    this.keys.dispose();
    let id = 0;
    for (const row of this.store) yield [id++, row.ownText(0)];
  }

  join(a: number, b: number): void {
    const [first, second] = [this.groupOf(a), this.groupOf(b)];
    if (first === second) return;
    this.parents.set(Math.max(first, second), Math.min(first, second));
    this.hasTwin.set(Math.min(first, second), 1);
  }

  /** Value, count and canonical of the spellings that have a twin, group by group, the most frequent first. */
  *rows(): Generator<Row> {
    const sorter = new RowSorter(this.workspace);
    const order = new KeyBytes(this.workspace);
    let id = 0;
    for (const row of this.store) {
      const group = this.groupOf(id);
      const count = this.counts.get(id++);
      if (this.hasTwin.get(group) === 0) continue;
      row.set(1, String(count));
      // The group's number waits in the cell of the canonical, which is known only after the sort.
      row.set(2, String(group));
      sorter.add(row, order.clear().number(group).number(count, true));
    }
    let [group, canonical] = ["", ""];
    for (const row of sorter) {
      if (row.text(2) !== group) [group, canonical] = [row.ownText(2), row.ownText(0)];
      row.set(2, canonical);
      yield row;
    }
  }

  private groupOf(id: number): number {
    const { parents } = this;
    for (let parent; (parent = parents.get(id)) !== id;) {
      const above = parents.get(parent);
      if (above !== parent) parents.set(id, above);
      id = above;
    }
    return id;
  }
}
