// The items of a cell that holds a JSON array.
import { computedField, type Field } from "../../core/table/index.js";

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function itemText(written: string): string {
  return written.startsWith('"') ? (JSON.parse(written) as string) : written === "null" ? "" : written;
}

/** The items as they are written, since parsing would round long numbers. */
function writtenItems(cell: string): string[] | undefined {
  const text = cell.trim();
  if (!text.startsWith("[") || !text.endsWith("]") || !isJson(text)) return undefined;
  const items: string[] = [];
  let [start, depth, inString] = [1, 0, false];
  for (let at = 1; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === "[" || character === "{") depth++;
    else if (depth > 0 && (character === "]" || character === "}")) depth--;
    else if (depth === 0 && (character === "," || character === "]")) {
      items.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return items;
}

/** Undefined if the cell is no JSON array. A string gives its text, and a null an empty one. */
export function jsonItems(cell: string): string[] | undefined {
  return writtenItems(cell)?.map(itemText);
}

/** The field for the items of arrays like these. Their numbers have a point, and their strings stay strings. */
export function jsonItemsField(name: string, cells: readonly string[]): Field {
  const items = cells.flatMap((cell) => writtenItems(cell) ?? []).filter((item) => itemText(item) !== "");
  const strings = items.filter((item) => item.startsWith('"'));
  if (items.length === 0) return { name };
  if (strings.length === items.length) return { name, storedAs: "string" };
  const field = items.some((item) => /^-?\d/.test(item)) ? computedField(name) : { name };
  const isMixed = strings.length > 0 || items.some((item) => /^[[{]/.test(item));
  return isMixed ? { ...field, storedAs: "json", lookalikes: new Set(strings.map(itemText).filter(isJson)) } : field;
}
