// What an edit did to a sheet, as a dry run lists it.
import { RowStore } from "../../../../core/spill/index.js";
import { RowMaker } from "../../../../core/table/index.js";
import { columnName } from "../grid.js";
import type { Sheet } from "../workbook.js";
import { NONE, type CellChange, type EditPlan } from "./plan.js";

export class ChangeLog {
  hasChanges = false;
  private readonly store: RowStore;
  private readonly maker: RowMaker;

  constructor(
    private readonly sheet: Sheet,
    private readonly isKept: boolean,
  ) {
    const { workspace } = sheet.parts.setup;
    this.store = new RowStore(workspace);
    this.maker = new RowMaker(workspace, 1);
  }

  /** Rows and columns are named by their old places. */
  moves(plan: EditPlan, oldLines: readonly number[]): void {
    for (let column = plan.left; column < plan.left + plan.oldWidth; column++) {
      const [name, to] = [columnName(column), plan.columnAfter(column)];
      if (to !== column) this.add(`column ${name}: ${to === NONE ? "deleted" : `moved to ${columnName(to)}`}`);
    }
    for (const line of oldLines) {
      const to = plan.lineAfter(line);
      if (to === NONE) this.add(`row ${line}: deleted`);
      else if (to !== line && plan.reordersRows) this.add(`row ${line}: moved to ${to}`);
    }
    plan.sourceLines.forEach((source, index) => source === NONE && this.add(`row ${plan.targetLines[index]}: added`));
  }

  cell(line: number, { column, old, text }: CellChange): void {
    this.add(`${columnName(column)}${line}: ${JSON.stringify(old)} -> ${JSON.stringify(text)}`);
  }

  *lines(): Generator<string> {
    const { name } = this.sheet.parts.setup;
    for (const row of this.store) yield `${name}: ${row.text(0)}`;
  }

  private add(line: string): void {
    this.hasChanges = true;
    if (this.isKept) this.store.add(this.maker.make([line]));
  }
}
