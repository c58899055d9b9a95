import { KeyBytes, KeyIndex, NumberList, RowSorter, RowStore } from "../spill/index.js";
import { Projection, type Batch, type Row, type Workspace } from "../table/index.js";
import { TextStore } from "./text-store.js";

/** The most frequent text of each group. Texts are known by their numbers, which rise with first appearance. */
class Modes {
  private readonly texts: TextStore;
  private readonly references: NumberList;
  private readonly counts: NumberList;
  private readonly leaders: NumberList;
  private readonly leads: NumberList;

  constructor(workspace: Workspace, index: number) {
    this.texts = new TextStore(workspace, index);
    this.references = new NumberList(workspace);
    this.counts = new NumberList(workspace);
    this.leaders = new NumberList(workspace);
    this.leads = new NumberList(workspace);
  }

  add(group: number, id: number, row: Row): void {
    const count = this.counts.increase(id, 1);
    if (count === 1) this.references.set(id, this.texts.addCell(row));
    const lead = this.leads.get(group);
    if (count < lead || (count === lead && id > this.leaders.get(group))) return;
    this.leads.set(group, count);
    this.leaders.set(group, id);
  }

  result(group: number): string {
    return this.leads.get(group) === 0 ? "" : this.texts.get(this.references.get(this.leaders.get(group)));
  }
}

/** Tells the different texts of each group apart, for `distinct` and `mode`. */
export class Frequencies {
  private readonly keys: KeyIndex;
  private readonly sizes: NumberList;
  /** Cells and their groups that found no room among the keys. Sorting them later beats a hash table on disk. */
  private readonly surplus: RowStore;
  private readonly pair: Projection;
  private modes: Modes | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly index: number,
  ) {
    this.keys = new KeyIndex(workspace);
    this.sizes = new NumberList(workspace);
    this.surplus = new RowStore(workspace);
    this.pair = new Projection(workspace, [index, -1]);
  }

  /** Call it before the first `add`. */
  wantMode(): (group: number) => string {
    const modes = (this.modes ??= new Modes(this.workspace, this.index));
    return (group) => modes.result(group);
  }

  /** The rows of a batch, for a loop that will `add` them to group 0. */
  ahead(batch: Batch): Iterable<Row> {
    return this.keys.ahead(batch, [this.index]);
  }

  add(group: number, row: Row): void {
    if (this.keys.full && !this.modes) return this.setAside(group, row);
    const known = this.keys.size;
    const id = this.keys.addWithin(group, row, this.index);
    if (id === known) this.sizes.increase(group, 1);
    this.modes?.add(group, id, row);
  }

  distinct(group: number): number {
    this.keys.dispose();
    if (this.surplus.length > 0) this.countSurplus();
    return this.sizes.get(group);
  }

  private setAside(group: number, row: Row): void {
    if (this.keys.findWithin(group, row, this.index) >= 0) return;
    const pair = this.pair.of(row);
    if (group > 0) pair.set(1, String(group));
    this.surplus.add(pair);
  }

  private countSurplus(): void {
    const sorter = new RowSorter(this.workspace);
    const key = new KeyBytes(this.workspace);
    // The text is in the key, so the row needs only the group.
    const group = new Projection(this.workspace, [1]);
    for (const pair of this.surplus) sorter.add(group.of(pair), key.clear().cell(pair, 0).cell(pair, 1));
    this.surplus.dispose();
    sorter.forEachKey((row) => this.sizes.increase(row.isEmpty(0) ? 0 : Number(row.text(0)), 1));
    sorter.dispose();
  }
}
