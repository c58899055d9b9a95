import { NumberList, RowStore } from "../../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../../core/table/index.js";
import type { Change, Entry } from "./read-entries.js";

/** The edits of a journal that have not been undone, each kept as the edit that takes it back. */
export class History {
  private readonly inverses: Entry[] = [];
  private readonly store: RowStore;
  private readonly references: NumberList;
  private readonly maker: RowMaker;

  constructor(workspace: Workspace) {
    this.store = new RowStore(workspace);
    this.references = new NumberList(workspace);
    this.maker = new RowMaker(workspace, 1);
  }

  get length(): number {
    return this.inverses.length;
  }

  add(entry: Entry): void {
    const { inverses, store, references } = this;
    if (entry.undoes > 0) {
      inverses.length = Math.max(0, inverses.length - entry.undoes);
      return;
    }
    const first = store.length;
    let growth = 0;
    for (const { at, old, new: next, text } of entry.changes) {
      const inverse: Change = {
        at: at + growth,
        old: next,
        new: old,
        newText: typeof text === "string" ? text : undefined,
      };
      references.set(store.length, store.add(this.maker.make([JSON.stringify(inverse)])));
      growth += (next ? 1 : 0) - (old ? 1 : 0);
    }
    inverses.push({ ...entry, rows: entry.rows + growth, changes: this.changes(first, store.length) });
  }

  /** What takes back the last `count` edits, the latest first. */
  takeBack(count: number): Entry[] {
    return this.inverses.splice(-count).reverse();
  }

  private *changes(first: number, end: number): Generator<Change> {
    for (let index = first; index < end; index++)
      yield JSON.parse(this.store.get(this.references.get(index)).ownText(0)) as Change;
  }
}
