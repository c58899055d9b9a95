import type { Row } from "../../core/table/index.js";

/** Whether the row's cells in all these fields are empty. */
export function isBlank(row: Row, fields: readonly number[]): boolean {
  for (const field of fields) if (!row.isEmpty(field)) return false;
  return true;
}
