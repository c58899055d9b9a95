// Typed declarations of options. The shell's flags, the help, completion and the library's types all come from them.
import { expandFields, type Headers } from "./field-lists.js";

export type OptionType = "flag" | "text" | "number" | "integer" | "size";

/**
 * What the Tab key offers for a value. `field-list` is `a,b`; `sort-field` may start with `+`, `-` or `~`; `aggregate`
 * is `sum:a`; `assignment` is `a=1`.
 */
export type Completion =
  "field" | "field-list" | "sort-field" | "aggregate" | "assignment" | "query" | "code" | "sheet" | "file" | "folder";

export interface OptionSettings<Value = unknown> {
  readonly help?: string;
  /** One letter. */
  readonly short?: string;
  /** Other long names, as typed but without the dashes. */
  readonly aliases?: readonly string[];
  /** Has no effect, so it is accepted, but left out of the help and completion. */
  readonly hidden?: boolean;
  readonly default?: Value;
  readonly required?: boolean;
  /** Stands for the value in the help, as in `--key CODE`. */
  readonly placeholder?: string;
  readonly complete?: Completion;
  /** Values for the Tab key, where others are valid too. */
  readonly suggestions?: readonly string[];
  /** Other spellings of values, each with the value that it stands for. */
  readonly synonyms?: ReadonlyMap<string, string>;
  /** Bounds of a number. */
  readonly min?: number;
  readonly max?: number;
  /** The value when none is attached with `=`. Such an option never takes the next argument. */
  readonly bare?: string;
  /** For an option that repeats: the values that one stands for. The runner applies it once the headers are known. */
  readonly expand?: (value: string, headers: Headers) => readonly string[];
}

export interface Option<Value = unknown> extends OptionSettings {
  readonly type: OptionType;
  readonly repeats?: boolean;
  readonly choices?: readonly string[];
  /** Carries the type of the parsed value; never set. */
  readonly value?: Value;
}

/** Keys are the long names in camelCase: `byField` is `--by-field`. */
export type Options = Readonly<Record<string, Option>>;

export type OptionValues<Declared extends Options> = {
  readonly [Key in keyof Declared]: Declared[Key] extends Option<infer Value> ? Value : never;
};

type Single<Value, Settings> = Settings extends { required: true } | { default: unknown } ? Value : Value | undefined;

type Declare<Value> = <const Settings extends OptionSettings<Value> = object>(
  settings?: Settings,
) => Option<NoInfer<Single<Value, Settings>>>;

function single<Value>(type: OptionType, base: OptionSettings): Declare<Value> {
  return (settings) => ({ type, ...base, ...settings });
}

function repeated(base: OptionSettings): (settings?: OptionSettings<readonly string[]>) => Option<readonly string[]> {
  return (settings) => ({ type: "text", repeats: true, ...base, ...settings });
}

export const option = {
  flag: (settings?: OptionSettings<boolean>): Option<boolean> => ({ type: "flag", ...settings }),
  text: single<string>("text", { placeholder: "TEXT" }),
  /** Text that may be given several times. */
  texts: repeated({ placeholder: "TEXT" }),
  field: single<string>("text", { placeholder: "FIELD", complete: "field" }),
  /** Lists, ranges and globs of fields, which may be given several times. The command gets one value for each field. */
  fields: repeated({ placeholder: "FIELDS", complete: "field", expand: expandFields }),
  /** The user's JavaScript. */
  code: single<string>("text", { placeholder: "CODE", complete: "code" }),
  file: single<string>("text", { placeholder: "FILE", complete: "file" }),
  number: single<number>("number", { placeholder: "X" }),
  /** A whole number, from 0 unless `min` says otherwise. */
  integer: single<number>("integer", { placeholder: "N", min: 0 }),
  /** Bytes, or a number with K, M or G. */
  size: single<number>("size", { placeholder: "SIZE", min: 1 }),
  choice: <const Choice extends string, const Settings extends OptionSettings<NoInfer<Choice>> = object>(
    choices: readonly Choice[],
    settings?: Settings,
  ): Option<NoInfer<Single<Choice, Settings>>> => ({ type: "text", choices, ...settings }),
};

/** `byField` gives `--by-field`. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** `by-field` gives `byField`. */
export function optionKey(longName: string): string {
  return longName.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
