import { NumberList } from "../../../core/spill/index.js";
import { Workspace } from "../../../core/table/index.js";

/** This much is held beside `--memory`. */
const SPARE = 80 * 2 ** 20;

/** Makes the lists that are written in no order. RIGHT's rows may have spent the budget, and on disk these are slow. */
export class ScatteredLists {
  private readonly spare: Workspace;
  private left = SPARE;

  constructor(private readonly workspace: Workspace) {
    this.spare = workspace.own(new Workspace(SPARE));
  }

  make(length: number): NumberList {
    const fits = 8 * length <= this.left;
    if (fits) this.left -= 8 * length;
    return new NumberList(fits ? this.spare : this.workspace).reserve(length);
  }
}
