// Uniform samples of each group, within `--memory`. The rows come back in the order offered.
import { NumberList, RowStore } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";
import { Decimal } from "../../core/values/index.js";
import type { Random } from "./source.js";

/** Numbers the groups of the rows 0, 1, 2, … in order of first appearance. */
interface Groups {
  add(row: Row): number;
}

/** At most `size` rows of each group, by a reservoir for each. */
export class SampleOfGroups implements Iterable<Row> {
  private readonly offered: NumberList;
  private readonly taken: RowStore;
  /** For each row taken, its group and its slot in that group's reservoir. */
  private readonly places: NumberList;

  constructor(
    private readonly size: number,
    private readonly groups: Groups,
    private readonly random: Random,
    private readonly workspace: Workspace,
  ) {
    this.offered = new NumberList(workspace);
    this.taken = new RowStore(workspace);
    this.places = new NumberList(workspace, "in order");
  }

  offer(row: Row): void {
    const group = this.groups.add(row);
    const count = this.offered.increase(group, 1);
    const slot = count <= this.size ? count - 1 : Math.floor(this.random() * count);
    if (slot >= this.size) return;
    this.places.set(2 * this.taken.length, group);
    this.places.set(2 * this.taken.length + 1, slot);
    this.taken.add(row);
  }

  *[Symbol.iterator](): Iterator<Row> {
    const { offered, places, taken } = this;
    // The reservoirs are laid end to end only now, so that a small group takes no more slots than it has rows.
    const starts = new NumberList(this.workspace);
    for (let group = 0; offered.get(group) > 0; group++)
      starts.set(group + 1, starts.get(group) + Math.min(this.size, offered.get(group)));
    const slotOf = (position: number): number => starts.get(places.get(2 * position)) + places.get(2 * position + 1);
    const holders = new NumberList(this.workspace);
    for (let position = 0; position < taken.length; position++) holders.set(slotOf(position), position);
    let position = 0;
    for (const row of taken) if (holders.get(slotOf(position)) === position++) yield row;
  }
}

/** A share of each group, to the nearest row. The sizes are known only at the end, so all rows are kept until then. */
export class FractionOfGroups implements Iterable<Row> {
  private readonly left: NumberList;
  private readonly rows: RowStore;
  private readonly groupOfRow: NumberList;

  constructor(
    private readonly fraction: number,
    private readonly groups: Groups,
    private readonly random: Random,
    private readonly workspace: Workspace,
  ) {
    this.left = new NumberList(workspace);
    this.rows = new RowStore(workspace);
    this.groupOfRow = new NumberList(workspace, "in order");
  }

  offer(row: Row): void {
    const group = this.groups.add(row);
    this.left.increase(group, 1);
    this.groupOfRow.set(this.rows.length, group);
    this.rows.add(row);
  }

  /** Selection sampling, Knuth's algorithm S. */
  *[Symbol.iterator](): Iterator<Row> {
    const { left } = this;
    const share = Decimal.of(this.fraction);
    const wanted = new NumberList(this.workspace);
    for (let group = 0; left.get(group) > 0; group++)
      wanted.set(
        group,
        share
          .times(Decimal.of(left.get(group)))
          .round(0)
          .toNumber(),
      );
    let position = 0;
    for (const row of this.rows) {
      const group = this.groupOfRow.get(position++);
      const isTaken = this.random() * left.get(group) < wanted.get(group);
      left.increase(group, -1);
      if (!isTaken) continue;
      wanted.increase(group, -1);
      yield row;
    }
  }
}
