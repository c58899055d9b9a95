import { CsvuError } from "../../core/diagnostics/index.js";
import { KeyBytes, RowSorter, RowStore } from "../../core/spill/index.js";
import { Projection, type Parts, type Row, type Table, type Workspace } from "../../core/table/index.js";
import { comparedOrder } from "./alphabetical.js";
import type { RowOrder } from "./row-order.js";

/** Takes rows in any order and gives them back sorted. */
interface SortedRows {
  add(row: Row): void;
  /** Call it once, after the last `add`. */
  sorted(): Iterable<Row>;
  /** Absent if the order needs the user's code. */
  readonly parts?: Parts | undefined;
}

/** Sorts by the sampled readings. Once a key is in doubt, all rows wait for the final ones. */
function byKeyBytes({ parts, custom }: RowOrder, table: Table, workspace: Workspace): SortedRows {
  const sorter = new RowSorter(workspace, custom);
  const key = new KeyBytes(workspace);
  const add = (row: Row): void => {
    key.clear();
    for (const part of parts) part.append(key, row);
    sorter.add(row, key);
  };
  if (!parts.some((part) => part.settle)) return { add, sorted: () => sorter, parts: custom ? undefined : sorter };
  const conclude = table.notes.decider();
  let waiting: RowStore | undefined;
  const startWaiting = (): RowStore => {
    // Rows that tie under the final keys have tied so far too, so they are still in their first order.
    const store = new RowStore(workspace);
    for (const row of sorter) store.add(row);
    sorter.dispose();
    conclude("waits");
    return store;
  };
  return {
    add(row) {
      if (waiting) return void waiting.add(row);
      key.clear();
      for (const part of parts) {
        part.append(key, row);
        if (part.isInDoubt) return void (waiting = startWaiting()).add(row);
      }
      sorter.add(row, key);
    },
    sorted() {
      if (!waiting) return sorter;
      for (const part of parts) part.settle?.(waiting, workspace, workspace.budget / 2 / parts.length);
      const final = parts.some((part) => part.lacksKeys)
        ? byKeyBytes({ parts: [], custom: comparedOrder(parts, workspace) }, table, workspace)
        : { add, sorted: () => sorter };
      for (const row of waiting) final.add(row);
      waiting.dispose();
      return final.sorted();
    },
    parts: {
      take: () => (waiting ? void waiting.dispose() : sorter.take()),
      merge: sorter.merge.bind(sorter),
    },
  };
}

/** The key's code runs once a row, so its value travels with the row, in a cell of its own. */
async function byKeyValues({ custom }: RowOrder, table: Table, workspace: Workspace): Promise<SortedRows> {
  const { deserialize, serialize } = await import("node:v8");
  const { width } = table.header;
  const withKey = new Projection(workspace, [...table.header.indexes(), -1]);
  const withoutKey = new Projection(workspace, table.header.indexes());
  const value = (row: Row): unknown => deserialize(Buffer.from(row.text(width), "base64"));
  const encode = (key: unknown): string => {
    try {
      return serialize(key).toString("base64");
    } catch {
      throw new CsvuError("the key is not plain data", {
        hint: "give a number, a text, or an array or object of them",
      });
    }
  };
  const inner = byKeyBytes({ parts: [], custom: { value, compare: custom!.compare } }, table, workspace);
  return {
    add(row) {
      const keyed = withKey.of(row);
      keyed.set(width, encode(custom!.value(row)));
      inner.add(keyed);
    },
    *sorted() {
      for (const row of inner.sorted()) yield withoutKey.of(row);
    },
  };
}

export async function sortedRows(order: RowOrder, table: Table, workspace: Workspace): Promise<SortedRows> {
  return order.hasKeyCode ? byKeyValues(order, table, workspace) : byKeyBytes(order, table, workspace);
}
