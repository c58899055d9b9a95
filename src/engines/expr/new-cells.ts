import { CsvuError, counted } from "../../core/diagnostics/index.js";
import type { Row } from "../../core/table/index.js";
import type { RowCode } from "./row-code.js";

/** Puts what the code gave, a value or an array of them, into the `count` empty cells from `at`. */
export function setNewCells(row: Row, at: number, count: number, code: RowCode, result: unknown): void {
  if (!Array.isArray(result)) return code.put(row, at, result, 0);
  if (result.length > count) {
    throw new CsvuError(`the code gave ${result.length} values for ${counted(count, "field")}`, {
      hint: "add a -f for each value",
    });
  }
  for (let position = 0; position < result.length; position++) code.put(row, at + position, result[position], position);
}
