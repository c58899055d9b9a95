// Sort keys for values that come from code, and for the named routines.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import type { KeyBytes } from "../../core/spill/index.js";
import { isMissing, readNumber } from "../../core/values/index.js";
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
  const isNumber = typeof value === "number" || typeof value === "bigint";
  if (routine === undefined || (routine === "numerically" && isNumber)) return value;
  const text = value !== value ? "" : String(value ?? "");
  if (routine === "numerically") return asNumber(text);
  return routine === "by_length" ? [...text].length : text;
}

/** What a value from code is, for a message. */
export function kindOf(value: unknown): string {
  if (value === undefined || value === null || Number.isNaN(value)) return String(value);
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

function isOrdered(value: unknown): boolean {
  if (typeof value === "object") return value === null || value instanceof Date;
  return typeof value !== "function" && typeof value !== "symbol";
}

/** The nearest double, then what a BigInt has beyond it, so that long IDs do not tie. */
function appendNumber(key: KeyBytes, value: number | bigint, reverse: boolean): void {
  const nearest = Number(value);
  const rest = typeof value === "bigint" && Number.isFinite(nearest) ? value - BigInt(nearest) : 0;
  key.number(nearest, reverse).byte(Math.sign(Number(rest)) + 1, reverse);
  if (rest) appendNumber(key, rest, reverse);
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
  if (!isOrdered(given)) {
    throw new CsvuError(`the key is ${kindOf(given)}`, { hint: "give a number, a text or an array of them" });
  }
  const value = underRoutine(given, direction);
  if (typeof value === "string") {
    const text = ignoreCase ? value.toLowerCase() : value;
    key.byte(Tag.text, reverse).text(routine === "naturally" ? naturalText(text) : text, reverse);
  } else {
    const number = Number(value ?? NaN);
    if (Number.isNaN(number)) key.byte(MISSING);
    else appendNumber(key.byte(Tag.number, reverse), typeof value === "bigint" ? value : number, reverse);
  }
}
