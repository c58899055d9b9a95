import type { Table } from "../table/index.js";

/** What the readers of a column need of its table. A writer, which has no `Table`, can supply it too. */
export type ColumnOwner = Pick<Table, "name" | "header" | "notes">;
