import type { AggregateSpec } from "../aggregates/index.js";
import { NumberList, RowStore } from "../spill/index.js";
import { RowMaker, type Table, type Workspace } from "../table/index.js";
import { numberSpeller } from "../values/index.js";
import type { WindowFunction } from "./window-function.js";

/** These give cells as they were written. */
const VERBATIM = ["first", "last", "mode", "list"];
const DECIMAL = /^-?\d+\.\d+(e[+-]\d+)?$/;

/** Repeats an aggregate on each row of its group. It is worked out once for the group, and kept within `--memory`. */
export function groupValue(
  table: Table,
  workspace: Workspace,
  spec: AggregateSpec,
  result: (group: number) => string,
): WindowFunction {
  const spell = numberSpeller(table, spec.field === undefined ? undefined : table.header.indexOf(spec.field));
  const maker = new RowMaker(workspace, 1);
  const values = new RowStore(workspace);
  const references = new NumberList(workspace);
  return {
    cell(group) {
      // Groups are numbered in the order in which they come.
      if (group === values.length) {
        const text = result(group);
        const isComputed = DECIMAL.test(text) && !VERBATIM.includes(spec.function);
        references.set(group, values.add(maker.make([isComputed ? spell(text) : text])));
      }
      return values.get(references.get(group)).ownText(0);
    },
  };
}
