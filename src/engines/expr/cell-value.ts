// Converts the values that the user's code returns to cell text.
import { CsvuError } from "../../core/diagnostics/index.js";
import { formatNumber } from "../../core/values/index.js";
import { CodeDate } from "./code-date.js";

/** A value from code, as the text of a cell. With `sawMissing`, NaN is the result of a missing cell, and empty too. */
export function cellText(value: unknown, sawMissing = false): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") {
    if (Number.isFinite(value)) return formatNumber(value);
    if (sawMissing && Number.isNaN(value)) return "";
    throw new CsvuError(`the code gave ${value}`, { hint: "look for text used as a number, or a division by zero" });
  }
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean" || typeof value === "bigint" || value instanceof CodeDate) return String(value);
  if (value instanceof Date) throw new CsvuError("the code gave a Date for a cell", { hint: "add .toISOString()" });
  const kind = Array.isArray(value) ? "an array" : typeof value === "object" ? "an object" : `a ${typeof value}`;
  throw new CsvuError(`the code gave ${kind} for a cell`, {
    hint: "give text or a number, for instance with JSON.stringify",
  });
}
