// Converts a program's values to cells.
import { isDate } from "node:util/types";
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import type { Cell } from "../../core/table/index.js";

function unwritable(cause: string, field: string | number, rowNumber: number): CsvuError {
  return new CsvuError(`${quoted(String(field))} in row ${rowNumber} ${cause}`, {
    hint: "convert it, or leave it out with fields",
  });
}

/** `field` and `rowNumber` are for the message. */
export function cellOf(value: unknown, field: string | number, rowNumber: number): Cell {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return null;
  if (typeof value === "function" || typeof value === "symbol")
    throw unwritable(`is a ${typeof value}`, field, rowNumber);
  if (typeof value !== "object") return String(value);
  if (isDate(value)) {
    if (Number.isNaN(value.getTime())) throw unwritable("is an invalid date", field, rowNumber);
    return value.toISOString();
  }
  try {
    return JSON.stringify(value) ?? null;
  } catch (error) {
    // Anything else comes from the value's own toJSON or getter.
    if (!(error instanceof TypeError && /circular|BigInt/.test(error.message))) throw error;
    throw unwritable(`has no JSON form (${error.message.split("\n")[0]})`, field, rowNumber);
  }
}
