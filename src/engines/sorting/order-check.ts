// Checks whether rows are already sorted.
import { KeyBytes, RowStore } from "../../core/spill/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { keyString } from "./key-string.js";
import type { RowOrder } from "./row-order.js";

/** Gives a test that is called with each row in turn, and tells whether it belongs above the one before. */
function outOfOrderTest({ parts, custom }: RowOrder, workspace: Workspace): (row: Row) => boolean {
  if (custom) {
    let above: { value: unknown } | undefined;
    return (row) => {
      const value = custom.value(row);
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
  let mustWait = parts.some((part) => part.mayBecomeText);
  for await (const batch of table) {
    for (const row of batch) {
      if (!mustWait && descends(row)) return row;
      mustWait ||= parts.some((part) => part.isInDoubt);
      if (mustWait) waiting.add(row);
    }
  }
  for (const part of parts) part.settle?.(waiting);
  for (const row of waiting) if (descends(row)) return row;
  return undefined;
}
