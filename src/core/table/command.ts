// The declaration of a command. A command sees a header and batches of rows, and never a dialect or the process.
import type { Context } from "./context.js";
import type { Handler } from "./handler.js";
import type { Completion, OptionValues, Options } from "./options.js";
import type { ReadRequests } from "./table.js";

export interface Command<Declared extends Options = Options, Name extends string = string> {
  readonly name: Name;
  readonly aliases?: readonly string[];
  /** Those of the aliases under which the first argument gives an option its value. */
  readonly shorthand?: Shorthand;
  /** The shorthand name that was typed. It is set when the command is loaded, and never declared. */
  readonly calledAs?: string;
  /** One line, without a full stop. */
  readonly summary: string;
  /** Paragraphs for the help and the manual. */
  readonly description?: string;
  readonly examples?: readonly Example[];

  /** Arguments that come before the inputs. */
  readonly args?: readonly Argument[];
  /**
   * The inputs, as in the usage line. The default is `["INPUT"]`; a last name ending in `...` repeats. If the first is
   * `OLD`, the table of an earlier step may well be the newer one, so it must be placed with `-`.
   */
  readonly inputs?: readonly string[];
  readonly options?: Declared;
  /** Throws if the options do not fit together. Runs before anything is read. */
  check?(options: OptionValues<Declared>, args: readonly string[]): void;
  /** Resolves field names to indexes, calls `out.header`, and returns the handler for the rows. */
  start(context: Context<OptionValues<Declared>>): Handler | Promise<Handler>;

  // The rest tells the runner how the command differs from one that turns a table into a table on one thread.
  readonly output?: ByOptions<OutputKind, Declared>;
  readonly parallel?: ByOptions<ParallelMode | undefined, Declared>;
  /** Rows come out in another order, so an in-place edit keeps skipped lines at their positions, not by their rows. */
  readonly reorders?: boolean;
  /** Shared options that this command stands for, by key: `{ outputTsv: true }`. */
  readonly implies?: Readonly<Record<string, unknown>>;
  readonly reads?: ByOptions<InputTraits, Declared>;
  readonly writes?: OutputTraits<Declared>;
}

export function defineCommand<const Name extends string, Declared extends Options = Record<never, never>>(
  command: Command<Declared, Name>,
): Command<Declared, Name> {
  return command;
}

/** Shown in the help and the manual, and run by the tests. Lines have no line ends. */
export interface Example {
  readonly title: string;
  readonly args: readonly string[];
  /** Given on stdin. */
  readonly input?: readonly string[];
  readonly files?: Readonly<Record<string, readonly string[]>>;
  readonly output: readonly string[];
  readonly exit?: 1;
}

export interface Argument {
  /** As in the usage line: `TEMPLATE`. */
  readonly name: string;
  readonly choices?: readonly string[];
  readonly complete?: Completion;
  /** Keys of options that take the argument's place when one of them is given. */
  readonly unless?: readonly string[];
}

interface Shorthand {
  readonly names: readonly string[];
  /** The key of the option, which the argument's `unless` lists too. */
  readonly option: string;
  readonly argument: Argument;
}

/** A `table` is the default. A `report` is a table that may not replace the input. `text` is anything else, and ends a chain. */
export type OutputKind = "table" | "report" | "text";

/**
 * How a command works on a range of the rows, on another thread. One that `streams` writes each row's result at once.
 * One that `gathers` writes only in `end`. Either passes the state that it keeps through its handler's `parts`.
 */
export type ParallelMode = "streams" | "gathers";

/** How a command's inputs are opened and read, where that is unusual. */
export interface InputTraits extends Omit<ReadRequests, "onRagged"> {
  /** Each record with too few or too many cells goes to `fail`, instead of being repaired or refused. */
  readonly reportRagged?: boolean;
  /** Runs even if the first input has no bytes, or with `always` even if none has any. Other commands then do nothing. */
  readonly runsOnEmpty?: boolean | "always";
  /** Says what the user loses because the command does nothing on an input with no bytes. */
  readonly warningOnEmpty?: string;
  /** The inputs are not opened, and `input` is an empty table. */
  readonly nothing?: boolean;
  /** The command writes the rows of one input after the other, so threads may share each of them. */
  readonly inTurn?: boolean;
  /** A worker repeats much of the main thread's early work, so only a larger input is worth sharing. */
  readonly hasCostlyWorkers?: boolean;
  /** Several files are not stacked. Each is read as it would be alone, and those after the first come as `others`. */
  readonly apart?: boolean;
  /** Either of the two inputs may be the table of the step before, so a chain must say which with a `-`. */
  readonly needsSide?: boolean;
  /** The last input is not a table, and comes as `journal`. */
  readonly lastAsJournal?: boolean;
  /** The last input is a list that csvu wrote, so none of its rows is a total, a footer or a label. */
  readonly lastAsStored?: boolean;
  /** The inputs may be folders or `NAME=PATH`, and the command opens and changes them through `database`. */
  readonly asDatabase?: boolean;
}

/** Which formats a command writes, where the shared writing options alone do not decide that. */
interface OutputTraits<Declared extends Options> {
  /** Formats in which the command has a shape of its own. When `out.format` is one, it writes text, not a table. */
  readonly ownFormats?: readonly string[];
  /** Other extensions that a file with its text may have. `text` stands for any that is not binary. */
  readonly textKinds?: readonly string[];
  /** For a command that writes its tables to `files`: a path like theirs, which picks their format. */
  tableFiles?(options: OptionValues<Declared>): string;
  /** The dialect that the command converts a file to in place, where the file would otherwise keep its own. */
  readonly inPlaceDialect?: { readonly outputSepChar: string; readonly outputQuoteChar: string };
}

/** A fixed value, or one that depends on the command's options. */
type ByOptions<Value, Declared extends Options> = Value | { of(options: OptionValues<Declared>): Value };

export function forOptions<Value>(declared: ByOptions<Value, Options>, options: OptionValues<Options>): Value {
  return typeof declared === "object" && declared !== null && "of" in declared ? declared.of(options) : declared;
}
