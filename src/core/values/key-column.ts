// The dates and IDs that tell a row of data from a row of totals.
import type { Header } from "../table/index.js";
import { isMissing } from "./missing.js";
import { totalLabel } from "./total-label.js";

const ID_NAME = /(?:^|[^a-z])(?:id|no|nr|ref|code|year)\.?$|\S number$|^#$/i;
const CAMEL_ID_NAME = /[a-z]I[Dd]$/;
/** One word with a digit, which does not start as an amount with its unit does. */
const ID = /^(?=.*\d)(?:[A-Za-z#][\w#/.-]*|[\w/-]{8,})$/;

/** Whether a column holds dates or IDs. `cells` are those of rows of data. */
export function isKeyColumn(header: Header, index: number, cells: readonly string[]): boolean {
  const { kind, type, isCodes } = header.reading(index);
  const [name, isFirst] = [header.names[index]!, index === 0];
  const values = cells.filter((cell) => !isMissing(cell));
  if (2 * values.length <= cells.length) return false;
  if (kind === "date" || kind === "month" || isCodes) return true;
  if (kind === "text") return values.every((cell) => ID.test(cell));
  if (kind !== "number" || type === "number") return false;
  const countsUp = isFirst && values.length > 1 && values.every((cell, at) => Number(cell) === Number(values[0]) + at);
  return countsUp || ID_NAME.test(name) || CAMEL_ID_NAME.test(name);
}

/** Whether a cell of such a column is a date or an ID. */
export function isKey(cell: string): boolean {
  return /\d/.test(cell) && totalLabel(cell) === undefined;
}
