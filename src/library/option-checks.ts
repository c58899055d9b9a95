// Checks of the options that only the library has, for callers that no compiler has checked.
import { usageError } from "../core/diagnostics/index.js";
import { CASE_STYLES } from "../support/naming/case-styles.js";

/** What a value must be, in words and as a test. */
export type Shape = readonly [wanted: string, fits: (value: unknown) => boolean];

export const isText = (value: unknown): value is string => typeof value === "string";
export const isFunction = (value: unknown): boolean => typeof value === "function";

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export const TEXT: Shape = ["a string", isText];
export const NAMES: Shape = ["an array of names", (value) => Array.isArray(value) && value.every(isText)];
export const RENAMING: Shape = [
  `a function, or one of ${CASE_STYLES.join(", ")}`,
  (value) => isFunction(value) || CASE_STYLES.some((style) => style === value),
];

export function objectOf(wanted: string, fits: (value: unknown) => boolean): Shape {
  const isPlain = (value: unknown): value is object => isObject(value) && !(Symbol.iterator in value);
  return [`an object of ${wanted}`, (value) => isPlain(value) && Object.values(value).every(fits)];
}

export function checkShapes(shapes: Readonly<Record<string, Shape>>, options: object): void {
  for (const [name, [wanted, fits]] of Object.entries(shapes)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && !fits(value)) throw usageError(`the option ${name} is not valid`, `give ${wanted}`);
  }
}
