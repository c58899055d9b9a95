// The items of a cell that holds a JSON array.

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

/**
 * Undefined if the text is no JSON array. A string gives its text, and a null an empty one. Other items stay as they
 * are written, since parsing would round long numbers.
 */
export function jsonItems(cell: string): string[] | undefined {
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
      items.push(itemText(text.slice(start, at).trim()));
      start = at + 1;
    }
  }
  return items;
}
