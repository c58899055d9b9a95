import { NumberList } from "../../core/spill/index.js";
import type { Row, Workspace } from "../../core/table/index.js";
import type { TableWriter } from "../formats/contract.js";
import { before } from "../output/row-guards.js";
import type { RecordEditor } from "./record-editor.js";

/** A double holds this many flags exactly. */
const FLAGS = 52;

/** Counts the rows that an edit changes, adds or removes, by comparing each with the record that it came from. */
export class TouchedRows {
  /** A flag for each offset in the old file, set once a row has come from there. */
  private readonly isMet: NumberList;
  private unchanged = 0;
  private added = 0;

  constructor(workspace: Workspace) {
    this.isMet = new NumberList(workspace);
  }

  counting(writer: TableWriter, editor: RecordEditor): TableWriter {
    return before(writer, (row) => {
      this.see(row, editor);
      return row;
    });
  }

  /** Each old row that is not there unchanged was changed or removed. */
  total(oldRows: number): number {
    return oldRows - this.unchanged + this.added;
  }

  private see(row: Row, editor: RecordEditor): void {
    const { origin } = row;
    if (!(origin >= 0) || !this.meet(origin)) return void this.added++;
    editor.load(origin);
    if (editor.isUnchanged(row)) this.unchanged++;
  }

  /** Says whether this is the first row from that record. */
  private meet(origin: number): boolean {
    const [index, flag] = [Math.floor(origin / FLAGS), 2 ** (origin % FLAGS)];
    if (Math.floor(this.isMet.get(index) / flag) % 2 === 1) return false;
    this.isMet.increase(index, flag);
    return true;
  }
}
