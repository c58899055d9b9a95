// Checks whether rows are already sorted.
import { KeyBytes, RowStore } from "../../core/spill/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { comparedOrder } from "./alphabetical.js";
import { keyString } from "./key-string.js";
import type { RowOrder } from "./row-order.js";

/** Gives a test that is called with each row in turn, and tells whether it belongs above the one before. */
function outOfOrderTest(order: RowOrder, workspace: Workspace): (row: Row) => boolean {
  const { parts } = order;
  const custom = parts.some((part) => part.direct) ? comparedOrder(parts, workspace) : order.custom;
  if (custom) {
    let above: { value: unknown } | undefined;
    return (row) => {
      const value = custom.value(row);
      if (parts.some((part) => part.isInDoubt)) return false;
      const descends = above !== undefined && custom.compare(value, above.value) < 0;
      above = { value };
      return descends;
    };
  }
  const key = new KeyBytes(workspace);
  let above = "";
  return (row) => {
    key.clear();
    for (const part of parts) part.append(key, row);
    if (parts.some((part) => part.isInDoubt)) return false;
    const before = above;
    above = keyString(key);
    return above < before;
  };
}

/** The first row that belongs above the one before it. Reading ends there, unless the keys depend on all rows. */
export async function firstOutOfOrder(order: RowOrder, table: Table, workspace: Workspace): Promise<Row | undefined> {
  const { parts } = order;
  const descends = outOfOrderTest(order, workspace);
  const waiting = new RowStore(workspace);
  const mayBecomeText = parts.some((part) => part.mayBecomeText);
  let mustWait = mayBecomeText;
  for await (const batch of table) {
    for (const row of batch) {
      if (!mustWait && descends(row)) return row;
      mustWait ||= parts.some((part) => part.isInDoubt);
      if (mustWait) waiting.add(row);
    }
  }
  for (const part of parts) part.settle?.(waiting, workspace, 0);
  // A part that has turned to text compares in another way. No row was checked before, as such a part waits.
  const finallyDescends = mayBecomeText ? outOfOrderTest(order, workspace) : descends;
  for (const row of waiting) if (finallyDescends(row)) return row;
  return undefined;
}
