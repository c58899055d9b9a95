import type { InferredRecord, InferringOptions, None } from "./inferred-types.js";
import { Reader } from "./reader.js";
import type { FieldTypes, ReadOptions, Records, Source, TextReadOptions } from "./types.js";

/** Reads a table as records, in constant memory. Nothing is opened until they are asked for. */
export function read(source: Source, options?: TextReadOptions & { arrays?: false }): Records<Record<string, string>>;
export function read(source: Source, options: TextReadOptions & { arrays: true }): Records<string[]>;
/** The records' type follows from `types`, `mutators` and `lineField`. */
export function read<Kept extends string, Line extends string, const Types extends FieldTypes = None, Mutators = None>(
  source: Source,
  options: InferringOptions<Kept, Line, Types, Mutators> & Pick<TextReadOptions, "typedHeader" | "null">,
): Records<InferredRecord<Kept, Line, Types, Mutators, string>>;
export function read<Kept extends string, Line extends string, const Types extends FieldTypes = None, Mutators = None>(
  source: Source,
  options: InferringOptions<Kept, Line, Types, Mutators>,
): Records<InferredRecord<Kept, Line, Types, Mutators, unknown>>;
export function read<Item = unknown[]>(source: Source, options: ReadOptions & { arrays: true }): Records<Item>;
/** `Item` is what you expect of the records. It is not checked. */
export function read<Item = Record<string, unknown>>(source: Source, options?: ReadOptions): Records<Item>;
export function read(source: Source, options: ReadOptions = {}): Records<unknown> {
  return new Reader(source, options);
}
