import type { Table } from "../table/index.js";

/** What the readers of a column need of its table. A writer, which has no `Table`, can supply it too. */
export type ColumnOwner = Pick<Table, "name" | "header" | "notes">;

/** The owner of the cells that come from one of several inputs, so that notes name that input. */
export function ownerIn(file: string | undefined, { name, header, notes }: ColumnOwner): ColumnOwner {
  return { name: file ?? name, header, notes };
}
