import { KeyIndex, NumberList } from "../spill/index.js";
import type { Row, Workspace } from "../table/index.js";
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
  private modes: Modes | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly index: number,
  ) {
    this.keys = new KeyIndex(workspace);
    this.sizes = new NumberList(workspace);
  }

  /** Call it before the first `add`. */
  wantMode(): (group: number) => string {
    const modes = (this.modes ??= new Modes(this.workspace, this.index));
    return (group) => modes.result(group);
  }

  add(group: number, row: Row): void {
    const known = this.keys.size;
    const id = this.keys.addWithin(group, row, this.index);
    if (id === known) this.sizes.increase(group, 1);
    this.modes?.add(group, id, row);
  }

  distinct(group: number): number {
    return this.sizes.get(group);
  }
}
