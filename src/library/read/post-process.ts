// What is done to a record once it has the input's cells: mutators, the line number, and the change to an array.
import { isObject } from "../option-checks.js";
import type { Layout } from "./layout.js";
import type { ReadOptions } from "./types.js";

export type Fields = Record<string, unknown>;
export type PostProcess = (record: Fields, line: number) => unknown;

/** Sets an own property, even if the name is `__proto__`. */
function put(record: Fields, name: string, value: unknown): void {
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, writable: true, enumerable: true, configurable: true });
}

/** The error stays the program's own, so that its class can be caught. One that has a line already keeps its place. */
function placed(error: unknown, place: { file: string | undefined; line: number | undefined; field: string }): unknown {
  if (!isObject(error) || Reflect.get(error, "line") !== undefined) return error;
  // `Reflect.set` does not throw if the error is frozen.
  for (const [key, value] of Object.entries(place))
    if (value !== undefined && Reflect.get(error, key) === undefined) Reflect.set(error, key, value);
  return error;
}

/** Undefined if the record maker's result needs no further work. */
export function postProcessor(
  { mutators, header }: Layout,
  { lineField, arrays }: ReadOptions,
  file: string | undefined,
): PostProcess | undefined {
  if (mutators.length === 0 && lineField === undefined) return undefined;
  return (record, line) => {
    for (const [name, mutate] of mutators) {
      try {
        put(record, name, mutate(Object.hasOwn(record, name) ? record[name] : undefined, record));
      } catch (error) {
        throw placed(error, { file, line: line || undefined, field: name });
      }
    }
    if (lineField !== undefined) put(record, lineField, line);
    return arrays ? header.names.map((name) => record[name]) : record;
  };
}
