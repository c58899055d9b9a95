// Checks of the options that only the library has, for callers that do not use TypeScript.
import { usageError } from "../core/diagnostics/index.js";
import { CASE_STYLES } from "../support/naming/case-styles.js";

/** What a value must be, in words and as a test. */
export type OptionCheck = readonly [wanted: string, fits: (value: unknown) => boolean];

export const isText = (value: unknown): value is string => typeof value === "string";
export const isFunction = (value: unknown): boolean => typeof value === "function";

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export const TEXT: OptionCheck = ["a string", isText];
export const NAMES: OptionCheck = ["an array of names", (value) => Array.isArray(value) && value.every(isText)];
export const RENAMING: OptionCheck = [
  `a function, or one of ${CASE_STYLES.join(", ")}`,
  (value) => isFunction(value) || CASE_STYLES.some((style) => style === value),
];

export function objectOf(wanted: string, fits: (value: unknown) => boolean): OptionCheck {
  const isPlain = (value: unknown): value is object => isObject(value) && !(Symbol.iterator in value);
  return [`an object of ${wanted}`, (value) => isPlain(value) && Object.values(value).every(fits)];
}

export function checkOptions(checks: Readonly<Record<string, OptionCheck>>, options: object): void {
  for (const [name, [wanted, fits]] of Object.entries(checks)) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined && !fits(value)) throw usageError(`the option ${name} is not valid`, `give ${wanted}`);
  }
}
