// The types of Table Schema whose cells hold JSON.
import type { CellType } from "./cell-type.js";
import { JsonNumber, isObject, parseKeepingDigits } from "./json.js";
import { numberKey } from "./number-types.js";

/** Undefined if the text is not JSON. */
export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The same text for equal values, whatever their spaces and the order of their members. */
function canonical(value: unknown): string {
  if (value instanceof JsonNumber) return numberKey(value.text);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value).sort();
  return `{${members.map((name) => `${JSON.stringify(name)}:${canonical(value[name])}`).join()}}`;
}

function jsonKey(json: string): string {
  try {
    return canonical(parseKeepingDigits(json));
  } catch {
    // JSON that is nested too deeply for the stack is compared as text.
    return json;
  }
}

export function jsonType(fits: (value: unknown) => boolean): CellType {
  const read = (cell: string): string | undefined => (fits(parsedJson(cell)) ? cell : undefined);
  return {
    read,
    fromJson: (given) => read(canonical(given)),
    key: jsonKey,
    length: (value) => Object.keys(JSON.parse(value) as object).length,
    toJson: (value) => JSON.parse(value) as unknown,
  };
}
