// The list type of Table Schema: items of one type with a delimiter between them.
import { keyOf, readGiven, type CellType } from "./cell-type.js";

/** The value is a JSON array of the items' keys. */
export function listType(item: CellType, delimiter: string): CellType {
  const valueOf = (items: readonly (string | undefined)[]): string | undefined =>
    items.includes(undefined) ? undefined : JSON.stringify(items.map((value) => keyOf(item, value!)));
  return {
    read: (cell) => valueOf(cell === "" ? [] : cell.split(delimiter).map((text) => item.read(text))),
    fromJson: (given) => (Array.isArray(given) ? valueOf(given.map((one) => readGiven(item, one))) : undefined),
    length: (value) => (JSON.parse(value) as string[]).length,
  };
}
