import { CsvuError } from "../../core/diagnostics/index.js";
import { KeyBytes, RowSorter, RowStore } from "../../core/spill/index.js";
import { Projection, type Parts, type Row, type Table, type Workspace } from "../../core/table/index.js";
import type { RowOrder } from "./row-order.js";

/** Takes rows in any order and gives them back sorted. */
interface SortedRows {
  add(row: Row): void;
  /** Call it once, after the last `add`. */
  sorted(): Iterable<Row>;
  /** Present if each row's key is known as soon as the row is read. */
  readonly parts?: Parts | undefined;
}

function byKeyBytes({ parts, custom }: RowOrder, workspace: Workspace): SortedRows {
  const sorter = new RowSorter(workspace, custom);
  const key = new KeyBytes(workspace);
  const add = (row: Row): void => {
    key.clear();
    for (const part of parts) part.append(key, row);
    sorter.add(row, key);
  };
  if (!parts.some((part) => part.needsAllRows))
    return { add, sorted: () => sorter, parts: custom ? undefined : sorter };
  const waiting = new RowStore(workspace);
  return {
    add(row) {
      for (const part of parts) part.observe?.(row);
      waiting.add(row);
    },
    sorted() {
      for (const row of waiting) add(row);
      waiting.dispose();
      return sorter;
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
  const inner = byKeyBytes({ parts: [], custom: { value, compare: custom!.compare } }, workspace);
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
  return order.hasKeyCode ? byKeyValues(order, table, workspace) : byKeyBytes(order, workspace);
}
