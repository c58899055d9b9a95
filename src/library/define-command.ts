// What the author of a command sees. These types are permanent, so they mention none of the runner's types.
import { checkPluginCommand } from "../run/plugins/declaration.js";

/** One record. It lasts as long as its batch; to keep its cells, take their text. */
export interface Row {
  /** The cell at this index, from 0. */
  text(index: number): string;
  set(index: number, text: string): void;
}

export interface Header {
  readonly names: readonly string[];
  /** The index, from 0, of the field with this name or number (from 1). Throws if there is none. */
  indexOf(name: string): number;
}

export interface Output {
  /** Names the result's fields: once, before its first row. */
  header(names: readonly string[]): void;
  /** A row that is passed on keeps its unchanged bytes in an edit in place. */
  row(row: Row | readonly string[]): void;
}

export interface Handler {
  rows?(batch: Iterable<Row>): void | Promise<void>;
  end?(): void | Promise<void>;
}

export interface OptionSettings<Value> {
  readonly help?: string;
  /** One letter. */
  readonly short?: string;
  readonly required?: boolean;
  readonly default?: Value;
}

/** Made by `option`. */
export interface Option<Value = unknown, Required extends boolean = boolean> {
  readonly kind: "field" | "fields" | "text" | "number" | "flag";
  /** Only for the compiler; never set. */
  readonly types?: { readonly value: Value; readonly required: Required };
}

/** Keys are the long flags in camelCase. */
export type Options = Readonly<Record<string, Option>>;

export type OptionValues<Declared extends Options> = {
  readonly [Key in keyof Declared]: Declared[Key] extends Option<infer Value> ? Value : never;
};

export interface Context<Declared extends Options> {
  readonly options: OptionValues<Declared>;
  readonly header: Header;
  readonly out: Output;
}

export interface Command<Declared extends Options = Options> {
  readonly name: string;
  /** One line for the help, without a full stop. */
  readonly summary: string;
  readonly options?: Declared;
  /** Runs when the header is known, before any row. */
  start(context: Context<Declared>): Handler | Promise<Handler>;
}

/** `Absent` is the value of an option that is not given and has no default. */
type DeclareOption<Value, Absent> = <const Settings extends OptionSettings<Value> = object>(
  settings?: Settings,
) => Option<
  NoInfer<Settings extends { required: true } | { default: unknown } ? Value : Value | Absent>,
  NoInfer<Settings extends { required: true } ? true : false>
>;

function declaring<Value, Absent>(kind: Option["kind"]): DeclareOption<Value, Absent> {
  return (settings) => ({ ...settings, kind });
}

/** Declares the options of your own command. */
export const option: {
  /** A field's name or number, for `header.indexOf`. */
  readonly field: DeclareOption<string, undefined>;
  /** A field that may be given several times. */
  readonly fields: DeclareOption<readonly string[], never>;
  readonly text: DeclareOption<string, undefined>;
  readonly number: DeclareOption<number, undefined>;
  readonly flag: DeclareOption<boolean, never>;
} = {
  field: declaring<string, undefined>("field"),
  fields: declaring<readonly string[], never>("fields"),
  text: declaring<string, undefined>("text"),
  number: declaring<number, undefined>("number"),
  flag: declaring<boolean, never>("flag"),
};

/** Declares a command, for `csvu --plugin` or as a step of `transform` and `edit`. */
export function defineCommand<Declared extends Options = Record<never, never>>(
  command: Command<Declared>,
): Command<Declared> {
  checkPluginCommand(command);
  return command;
}
