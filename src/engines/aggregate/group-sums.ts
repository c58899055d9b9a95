import { DECIMALS, NumberList, ValueList } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { ExactSums } from "../../core/values/index.js";

/** An exact sum for each of any number of groups, within `--memory`. */
export class GroupSums extends ExactSums {
  constructor(workspace: Workspace) {
    super(new NumberList(workspace), new NumberList(workspace), new ValueList(workspace, DECIMALS));
  }
}
