// The public types of `read`.
import type { FileHandle } from "node:fs/promises";
import type { CsvuError } from "../../core/diagnostics/index.js";
import type { CommonOptions, InputOptions, NameStyle } from "../../generated/option-types.js";

/** A path, a `file:` or `http(s):` URL, text, bytes, an open file, or a Node or web stream. */
export type Source =
  | string
  | URL
  | { readonly text: string }
  | Uint8Array
  | ArrayBuffer
  | FileHandle
  | AsyncIterable<Uint8Array | string>
  | ReadableStream<Uint8Array | string>;

/** What each type gives. Dates, months and times are ISO 8601 text. */
export interface FieldValues {
  string: string;
  integer: number;
  bigint: bigint;
  number: number;
  boolean: boolean;
  date: string;
  datetime: string;
  month: string;
  time: string;
}

export type FieldType = keyof FieldValues;
export type FieldTypes = Readonly<Record<string, FieldType>>;

/** The fields that the option `types` gives a record. A missing cell is null. */
export type TypedRecord<Types extends FieldTypes> = {
  -readonly [Name in keyof Types]: FieldValues[Types[Name]] | null;
};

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
  /** `{ field: type }`. These fields must exist, and get this spelling. */
  types?: FieldTypes;
  /** Gets each row with a cell that does not fit its type, and the row is skipped. Without it, the error is thrown. */
  onInvalid?: (error: CsvuError, cells: string[]) => unknown;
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
  types?: undefined;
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
