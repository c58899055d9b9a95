import { KeyIndex, NumberList } from "../../core/spill/index.js";
import type { Batch, Row, Workspace } from "../../core/table/index.js";
import type { CellState } from "./cells.js";
import { GroupedCell } from "./grouped-cell.js";
import { TextStore } from "./text-store.js";

/** The most frequent text of each group. Texts are known by their numbers, which rise with first appearance. */
export class Modes implements CellState {
  private readonly cell: GroupedCell;
  private readonly keys: KeyIndex;
  private readonly texts: TextStore;
  private readonly references: NumberList;
  private readonly counts: NumberList;
  private readonly leaders: NumberList;
  private readonly leads: NumberList;

  constructor(
    workspace: Workspace,
    private readonly index: number,
  ) {
    this.cell = new GroupedCell(workspace, index);
    this.keys = new KeyIndex(workspace);
    this.texts = new TextStore(workspace, index);
    this.references = new NumberList(workspace);
    this.counts = new NumberList(workspace);
    this.leaders = new NumberList(workspace);
    this.leads = new NumberList(workspace);
  }

  /** The rows of a batch, for a loop that will `add` them to group 0. */
  ahead(batch: Batch): Iterable<Row> {
    return this.keys.ahead(batch, [this.index]);
  }

  add(group: number, row: Row): void {
    const cell = this.cell.set(group, row);
    cell.respell(group, row);
    const id = this.keys.addBytes(cell.start, cell.length);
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
