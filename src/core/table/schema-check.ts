// What the runner needs of the schema engine, which it may not import, to check a result.
import type { Place } from "../diagnostics/index.js";
import type { Context } from "./context.js";
import type { Row } from "./row.js";

/** Gets each failure. The place of a cell's failure is its row. */
export type FailureReport = (place: Place, field: string, rule: string, value: string) => void;

export interface TableCheck {
  row(row: Row): void;
  /** After the last row. */
  end(): void;
}

/** Checks a table's names at once, and gives the check for its rows. */
export type StartCheck = (names: readonly string[], report: FailureReport) => TableCheck;

export type SchemaAccess = Pick<Context<unknown>, "notes" | "open" | "readFile" | "workspace">;

/** Reads a schema, and the tables that its foreign keys refer to. */
export type LoadSchema = (path: string, access: SchemaAccess) => Promise<StartCheck>;
