// The names of the window functions, and what each needs.
import type { ExtraFunctions } from "../index.js";
import { ntile, rank, share } from "./looking-ahead.js";
import { cumsum, delta, moving, runningExtreme } from "./running.js";
import { lag, lead } from "./shifts.js";
import type { Source, WindowFunction } from "./window-function.js";

interface Definition {
  /** `size` is the number at the end of the name, or else 1. */
  readonly make: (source: Source, size: number) => WindowFunction;
  /** Whether it needs later rows. */
  readonly looksAhead?: true;
  /** Whether its cells are those of its field, and so have that field's reading. */
  readonly copies?: true;
}

const LAG: Definition = { make: lag, copies: true };
const LEAD: Definition = { make: lead, copies: true, looksAhead: true };

const PLAIN = new Map<string, Definition>([
  ["cumsum", { make: cumsum }],
  ["cummin", { make: (source) => runningExtreme(source, "min") }],
  ["cummax", { make: (source) => runningExtreme(source, "max") }],
  ["lag", LAG],
  ["lead", LEAD],
  ["delta", { make: delta }],
  ["share", { make: share, looksAhead: true }],
  ["rank", { make: rank, looksAhead: true }],
]);

const SIZED = new Map<string, Definition>([
  ["lag", LAG],
  ["lead", LEAD],
  ["ma", { make: (source, size) => moving(source, size, "mean") }],
  ["msum", { make: (source, size) => moving(source, size, "sum") }],
  ["ntile", { make: ntile, looksAhead: true }],
]);

/** For a function of a field that is no aggregate. */
export function definitionOf(name: string): (Definition & { readonly size: number }) | undefined {
  const [, stem, digits = 1] = /^([a-z]+)([1-9]\d{0,14})$/.exec(name) ?? [];
  const definition = stem ? SIZED.get(stem) : PLAIN.get(name);
  return definition && { ...definition, size: Number(digits) };
}

export const FUNCTIONS: ExtraFunctions = {
  names: [...PLAIN.keys(), "lag12", "lead12", "ma3", "msum3", "ntile4", "index"],
  bare: ["index"],
  has: (name) => name === "index" || definitionOf(name) !== undefined,
};
