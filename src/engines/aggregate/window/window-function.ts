// The interface that every window function implements.
import type { Row, Table, Workspace } from "../../../core/table/index.js";
import type { ColumnTotal } from "../../../core/values/index.js";

/** Makes the cells of one new field. */
export interface WindowFunction {
  /** Only for a function that needs later rows: gets every row before the first call of `cell`. */
  see?(group: number, row: Row): void;
  /** Runs between the last `see` and the first `cell`. */
  settle?(): void;
  /** Gets every row once, in input order. */
  cell(group: number, row: Row): string;
  /** For a function that adds up: the sum of its field, after the last row. */
  total?(): ColumnTotal;
}

/** The field that a function reads. */
export interface Source {
  /** Its header has the final reading if the rows are held, and else the sampled one. */
  readonly table: Table;
  readonly workspace: Workspace;
  readonly index: number;
  /** As the user named it. */
  readonly field: string;
}
