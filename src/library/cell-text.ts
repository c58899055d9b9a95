import { CsvuError, messageOf } from "../table/index.js";

/** A program's value as a cell. Null and undefined have no text. */
export function cellText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value !== "object") return String(value);
  try {
    return value instanceof Date ? value.toISOString() : JSON.stringify(value);
  } catch (error) {
    throw new CsvuError(`a value has no text: ${messageOf(error)}`, { hint: "give a string instead", cause: error });
  }
}
