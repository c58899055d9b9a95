// What is done to a record once it has the input's cells: mutators, the line number, and the change to an array.
import type { Layout } from "./layout.js";
import type { ReadOptions } from "./types.js";

export type Fields = Record<string, unknown>;
export type PostProcess = (record: Fields, line: number) => unknown;

/** Sets an own property, even if the name is `__proto__`. */
function put(record: Fields, name: string, value: unknown): void {
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Undefined if the record maker's result needs no further work. */
export function postProcessor(
  { mutators, header }: Layout,
  { lineField, arrays }: ReadOptions,
): PostProcess | undefined {
  if (mutators.length === 0 && lineField === undefined) return undefined;
  return (record, line) => {
    for (const [name, mutate] of mutators)
      put(record, name, mutate(Object.hasOwn(record, name) ? record[name] : undefined, record));
    if (lineField !== undefined) put(record, lineField, line);
    return arrays ? header.names.map((name) => record[name]) : record;
  };
}
