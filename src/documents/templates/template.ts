// What the template engines, the document formats and the commands that fill them agree on.
import type { Place } from "../../core/diagnostics/index.js";
import type { Header, Table } from "../../core/table/index.js";
import type { Limits } from "./limits.js";

/** A row that is kept for a template. Its place is that of its record. */
export interface TemplateRow extends Place {
  readonly cells: readonly string[];
}

/** Rows that may become strings only when they are asked for, and anew each time. */
export interface RowList {
  readonly length: number;
  at(index: number): TemplateRow | undefined;
}

/** What one document sees. It lasts until the next is made, so an asynchronous `render` reads it before it waits. */
export interface DocumentScope {
  /** A field's cell. In a group it is the one non-empty value that the rows share; differing values throw. */
  field(index: number): string;
  /** This document's rows. */
  readonly rows: RowList;
  /** All selected rows: the same list for every document. Known only if a template has bound `_table`. */
  readonly table: RowList;
  /** From 1. */
  readonly number: number;
  /** Of documents. Known only if a template has bound `_count`. */
  readonly count: number;
  /** Of the document's first row. It does not last either: copy `file` and `line`. */
  readonly place: Place;
  /** In a repeat block, where `rows` is just the one row: the scope around the block. */
  readonly document?: DocumentScope | undefined;
  /** The scopes of a repeat block: one for each of `rows`, numbered from 1. */
  eachRow(): Iterable<DocumentScope>;
}

/** A table given with `--data`. */
export interface DataTable {
  /** Already read: for its header, sample and column types. */
  readonly source: Table;
  readonly rows: readonly TemplateRow[];
}

export const BUILT_IN_NAMES = ["_number", "_count", "_filename", "_fields", "_row", "rows", "_table"] as const;
export type BuiltInName = (typeof BUILT_IN_NAMES)[number];

/** What a name stands for. */
export type Binding =
  /** `raw` fields are not escaped. */
  | { readonly kind: "field"; readonly index: number; readonly raw: boolean }
  /** Text from `--set`, or any JSON value from `--set-file`. */
  | { readonly kind: "constant"; readonly value: unknown; readonly raw: boolean }
  | { readonly kind: "data"; readonly table: DataTable }
  | { readonly kind: "built-in"; readonly name: BuiltInName };

/** The names that a run knows. Bind each while compiling: that is how the run learns whether it must keep rows. */
export interface Names {
  find(name: string): Binding | undefined;
  /** Like `find`, but an unknown name is an error at `place`, with its nearest matches. */
  bind(name: string, place: Place): Binding;
}

export type Escape = (text: string) => string;

export interface TemplateSettings {
  /** For messages: the template's path as given, or the option that gave its text. */
  readonly name: string;
  /** Where included files and attachments are: the template's folder, or the working one. */
  readonly folder: string;
  /** The line of the template at which the source starts. */
  readonly firstLine: number;
  /** The value of `_filename`. */
  readonly filename: string;
  readonly header: Header;
  /** For its sample and column types. */
  readonly input: Table;
  readonly names: Names;
  /** With `--list-fields`: there is no input, `names` takes any name for a field, and nothing is rendered. */
  readonly listing: boolean;
  /** Open and close; for Liquid, then those of a tag. */
  readonly delimiters: readonly string[];
  readonly locale: string;
  /** The indexes of the fields in `--raw`. */
  readonly rawFields: ReadonlySet<number>;
  readonly escape: Escape;
  /** The text is a web page, though `escape` only marks each value for its place. */
  readonly isHtml?: boolean;
  readonly limits: Limits;
  /** In a file name: `_number` is zero-padded to the width of `_count`, and no value is exempt from `escape`. */
  readonly isFileName?: boolean;
  /** The same object for the parts of a template in and around its repeat blocks, which share their variables. */
  readonly whole?: object;
}

export interface Template {
  /** The names that it takes from outside, as written and in order of first use. */
  readonly used: readonly string[];
  render(scope: DocumentScope): string;
}

export type Overrides = Partial<
  Pick<TemplateSettings, "escape" | "firstLine" | "name" | "names" | "rawFields" | "isFileName">
>;

/** Compiles a piece of a template in the run's syntax, with its tokens and repeat blocks. */
export type Compile = (source: string, overrides?: Overrides) => Template;

export const SYNTAX_NAMES = ["brackets", "stars", "percent", "dollar", "liquid", "angle"] as const;
export type SyntaxName = (typeof SYNTAX_NAMES)[number];

export interface Syntax {
  readonly name: SyntaxName;
  /** As in `TemplateSettings`. */
  readonly delimiters: readonly string[];
  /** Finds each placeholder, tag and `--token` in plain text. Global. */
  readonly placeholders: RegExp;
  readonly compile: Compile;
}

/** Settles the syntax from all the plain text of a template, and loads its engine. */
export type ChooseSyntax = (text: string) => Promise<Syntax>;

/** A template of any file format. */
export interface DocumentTemplate {
  readonly used: readonly string[];
  /** Of a result, with its dot. */
  readonly extension: string;
  render(scope: DocumentScope): string | Uint8Array | Promise<string | Uint8Array>;
}
