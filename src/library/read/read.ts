import { Reader } from "./reader.js";
import type { ReadOptions, Records, Source, TextReadOptions } from "./types.js";

/** Reads a table as records, in constant memory. Nothing is opened until they are asked for. */
export function read(source: Source, options?: TextReadOptions & { arrays?: false }): Records<Record<string, string>>;
export function read(source: Source, options: TextReadOptions & { arrays: true }): Records<string[]>;
export function read<Item = unknown[]>(source: Source, options: ReadOptions & { arrays: true }): Records<Item>;
/** `Item` is what you expect of the records. It is not checked. */
export function read<Item = Record<string, unknown>>(source: Source, options?: ReadOptions): Records<Item>;
export function read(source: Source, options: ReadOptions = {}): Records<unknown> {
  return new Reader(source, options);
}
