// Sort keys for values that come from code, and for the named routines.
import type { KeyBytes } from "../spill/index.js";
import { CsvuError, quoted } from "../table/index.js";
import { isMissing, readNumber } from "../values/index.js";
import { MISSING } from "./field-keys.js";
import type { Direction } from "./options.js";

const Tag = { endOfArray: 1, number: 2, text: 3, array: 4 } as const;

/** Writes each run of digits after its length, so that `a2` comes before `a10`. */
function naturalText(text: string): string {
  return text.replace(
    /0*(\d+)/g,
    (_, digits: string) => `0${String.fromCodePoint(Math.min(digits.length, 0xd7ff))}${digits}`,
  );
}

function asNumber(text: string): number {
  if (isMissing(text)) return NaN;
  const plain = readNumber(text)?.["."];
  if (plain === undefined)
    throw new CsvuError(`${quoted(text)} is not a number`, { hint: "sort naturally or asciibetically instead" });
  return Number(plain);
}

function underRoutine(value: unknown, { routine }: Direction): unknown {
  if (routine === undefined || (routine === "numerically" && typeof value === "number")) return value;
  const text = value !== value ? "" : String(value ?? "");
  if (routine === "numerically") return asNumber(text);
  return routine === "by_length" ? [...text].length : text;
}

/** Numbers come first, then texts, then arrays, and last NaN, null and undefined. */
export function appendValue(key: KeyBytes, given: unknown, direction: Direction): void {
  const { reverse, ignoreCase, routine } = direction;
  if (Array.isArray(given)) {
    key.byte(Tag.array, reverse);
    for (const item of given) appendValue(key, item, direction);
    key.byte(Tag.endOfArray, reverse);
    return;
  }
  const value = underRoutine(given, direction);
  if (typeof value === "string") {
    const text = ignoreCase ? value.toLowerCase() : value;
    key.byte(Tag.text, reverse).text(routine === "naturally" ? naturalText(text) : text, reverse);
  } else if (typeof value === "object" && value !== null && !(value instanceof Date)) {
    throw new CsvuError("the key is an object", { hint: "give a number, a text or an array of them" });
  } else {
    const number = Number(value ?? NaN);
    if (Number.isNaN(number)) key.byte(MISSING);
    else key.byte(Tag.number, reverse).number(number, reverse);
  }
}
