// The public types of `read`.
import type { CommonOptions, InputOptions, NameStyle } from "../../generated/option-types.js";

/** A path, a `file:` or `http(s):` URL, text, bytes, or a Node or web stream. */
export type Source =
  | string
  | URL
  | { readonly text: string }
  | Uint8Array
  | ArrayBuffer
  | AsyncIterable<Uint8Array | string>
  | ReadableStream<Uint8Array | string>;

/** Gives a field's new value. `value` is undefined for a new field, and `record` shows the earlier mutators' work. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the types depend on the file and the earlier mutators
export type Mutator = (value: any, record: Record<string, any>) => unknown;

/** The options from `names` to `arrays` apply in this order. */
export interface ReadOptions extends Omit<InputOptions, "names">, CommonOptions {
  /** Replaces the names, or gives them under `noHeader`. */
  names?: readonly string[];
  normalize?: NameStyle | ((name: string) => string);
  /** `{ nameInFile: ours }`, in any letter case. Absent ones are ignored. */
  aliases?: Readonly<Record<string, string>>;
  /** Fields that must exist, checked before any record. */
  required?: readonly string[];
  /** Keeps those of these fields that exist, in this order. */
  include?: readonly string[];
  /** Run in the order given. A new field is added last. */
  mutators?: Readonly<Record<string, Mutator>>;
  /** A last field: the number of the line where the record starts. */
  lineField?: string;
  /** Records are arrays. */
  arrays?: boolean;
}

/** Options under which every cell stays a string. */
export interface TextReadOptions extends ReadOptions {
  typedHeader?: false;
  null?: undefined;
  mutators?: undefined;
  lineField?: undefined;
}

/** The records of a source. Leaving a loop over them closes it. */
export interface Records<Item> extends AsyncIterable<Item> {
  /** The same records in arrays, which is faster. */
  batches(): AsyncIterable<Item[]>;
  /** The names that the records have. */
  fields(): Promise<string[]>;
  toArray(): Promise<Item[]>;
  /** The key must not repeat. */
  toMap<Field extends keyof Item & string>(key: Field): Promise<Map<Item[Field], Item>>;
  toMap<Key>(key: (record: Item) => Key): Promise<Map<Key, Item>>;
  toMap(key: string): Promise<Map<unknown, Item>>;
}
