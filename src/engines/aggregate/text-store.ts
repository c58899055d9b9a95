import { RowStore } from "../../core/spill/index.js";
import { Projection, RowMaker, type Row, type Workspace } from "../../core/table/index.js";

/** Keeps texts within `--memory`. Each has a reference, and 0 stands for the empty text. */
export class TextStore {
  private readonly store: RowStore;
  private readonly cell: Projection;
  private readonly maker: RowMaker;

  constructor(workspace: Workspace, index = 0) {
    this.store = new RowStore(workspace);
    this.cell = new Projection(workspace, [index]);
    this.maker = new RowMaker(workspace, 1);
  }

  /** Keeps the row's cell in the field that the store was made for. */
  addCell(row: Row): number {
    return this.store.add(this.cell.of(row));
  }

  add(text: string): number {
    return this.store.add(this.maker.make([text]));
  }

  get(reference: number): string {
    return reference === 0 ? "" : this.store.get(reference).ownText(0);
  }
}
