import { NumberList, RowStore } from "../../../core/spill/index.js";
import { RowMaker, type Workspace } from "../../../core/table/index.js";
import type { WindowFunction } from "./window-function.js";

/** Repeats an aggregate on each row of its group. It is worked out once for the group, and kept within `--memory`. */
export function groupValue(workspace: Workspace, result: (group: number) => string): WindowFunction {
  const maker = new RowMaker(workspace, 1);
  const values = new RowStore(workspace);
  const references = new NumberList(workspace);
  return {
    cell(group) {
      // Groups are numbered in the order in which they come.
      if (group === values.length) references.set(group, values.add(maker.make([result(group)])));
      return values.get(references.get(group)).ownText(0);
    },
  };
}
