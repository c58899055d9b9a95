// Parses the words of a command line into one step's options and arguments.
import { existsSync } from "node:fs";
import { CsvuError, didYouMeanName, quoted, usageError } from "../core/diagnostics/index.js";
import { flagName, option, type Command, type Option, type Options } from "../core/table/index.js";
import { SHARED_OPTIONS, type StepRequest } from "../run/plan.js";
import { expandShorthand } from "../run/shorthand.js";

export const HELP_OPTION = option.flag({ short: "h", help: "Show this help" });

export const HELP_ALL_OPTION = option.flag({ help: "Show the help with the shared options" });

/** An option that is unknown or has no fitting value, and so may be another tool's. */
export class RefusedOption extends CsvuError {
  constructor(
    /** As typed: `-nr` as a whole. */
    readonly flag: string,
    readonly reason: string,
    hint: string,
  ) {
    super(reason, { code: "usage", hint });
  }
}

/** All options that a command accepts. Its own options override shared ones with the same name. */
export function acceptedOptions(command: Command): Options {
  const shared = Object.entries({ ...SHARED_OPTIONS, help: HELP_OPTION, helpAll: HELP_ALL_OPTION }).filter(
    ([key]) => !command.options?.[key],
  );
  return { ...Object.fromEntries(shared), ...command.options };
}

/** An alias of one letter is a second short option. */
export function aliasFlag(alias: string): string {
  return alias.length === 1 ? `-${alias}` : `--${alias}`;
}

/** Each way to write an option, with its key. */
export function spellingsOf(options: Options): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const [key, { short, aliases = [] }] of Object.entries(options)) {
    for (const spelling of [flagName(key), ...aliases.map(aliasFlag)]) spellings.set(spelling, key);
    if (short) spellings.set(`-${short}`, key);
  }
  return spellings;
}

/** No option's name contains white space, so an SQL query that starts with a `--` comment is an argument. */
function isOption(word: string): boolean {
  return word !== "-" && word.startsWith("-") && !/^--[^=\s]*\s.*\n|^--[^=\s]*[\r\n]|^--[-=]{2}.*\r?\n/s.test(word);
}

/** Takes one step's words off a command line, and sorts them into options and positional arguments. */
class WordReader {
  readonly positionals: string[] = [];
  /** By option key: `true` for a flag, and otherwise every value that was given. */
  private readonly values = new Map<string, true | string[]>();
  private readonly spellings: Map<string, string>;
  private word = "";

  constructor(
    private readonly command: Command,
    private readonly declared: Options,
    private readonly words: string[],
  ) {
    this.spellings = spellingsOf(declared);
  }

  read(): void {
    const { words } = this;
    for (let afterOptions = false; words.length > 0 && words[0] !== "then";) {
      const word = (this.word = words.shift()!);
      if (afterOptions || !isOption(word)) this.positionals.push(word);
      else if (word === "--") afterOptions = true;
      else if (word.startsWith("--")) this.readLong(word);
      else if (/^-\d+$/.test(word) && this.takesCount(word)) this.add("-n", word.slice(1));
      else this.readShort(word);
    }
  }

  /** The options in the order of their declaration, so that a message does not depend on how they were typed. */
  given(): StepRequest["given"] {
    const keys = Object.keys(this.declared).filter((key) => this.values.has(key));
    return Object.fromEntries(keys.map((key) => [key, this.values.get(key)]));
  }

  /** `-5` is `-n 5`, as in head and tail, unless it starts with one of the command's own options. */
  private takesCount(word: string): boolean {
    return this.spellings.get("-n") === "numRows" && !this.spellings.has(word.slice(0, 2));
  }

  private readLong(word: string): void {
    const equals = word.indexOf("=");
    if (equals < 0) this.add(word, undefined);
    else this.add(word.slice(0, equals), word.slice(equals + 1));
  }

  /** `-ri` is two flags, and `-fage` an option with its value. */
  private readShort(word: string): void {
    for (let at = 1; at < word.length; at++) {
      const spelling = `-${word[at]}`;
      if (this.lookUp(spelling).type !== "flag") return this.add(spelling, word.slice(at + 1) || undefined);
      this.add(spelling, undefined);
    }
  }

  private add(spelling: string, attached: string | undefined): void {
    const declared = this.lookUp(spelling);
    const key = this.spellings.get(spelling)!;
    if (declared.type === "flag") {
      if (attached !== undefined) throw usageError(`${spelling} takes no value`, "give it alone");
      this.values.set(key, true);
      return;
    }
    const value = attached ?? declared.bare ?? this.words.shift();
    const hint = `write ${spelling} ${declared.placeholder ?? "VALUE"}`;
    if (value === undefined) throw new RefusedOption(spelling, `${spelling} needs a value`, hint);
    if (attached === undefined && this.isMeantAsFlag(spelling, key, value))
      throw new RefusedOption(spelling, `${spelling} needs a value, and not ${quoted(value)}`, hint);
    const earlier = this.values.get(key);
    if (Array.isArray(earlier)) earlier.push(value);
    else this.values.set(key, [value]);
  }

  /** In other tools, as in `cut -o -f a` and `uniq -d FILE`, these take no value, so the next word is not theirs. */
  private isMeantAsFlag(spelling: string, key: string, next: string): boolean {
    if (key === "outputFilename") return this.spellings.has(next);
    if (key !== "inputSepChar" || spelling !== "-d") return false;
    return this.spellings.has(next) || (/\w\.\w/.test(next) && existsSync(next));
  }

  private lookUp(spelling: string): Option {
    const key = this.spellings.get(spelling);
    if (key !== undefined) return this.declared[key]!;
    const long = [...this.spellings.keys()].filter((known) => known.startsWith("--")).map((known) => known.slice(2));
    const guess = didYouMeanName(spelling.replace(/^-+/, ""), long, (name) => `--${name}`);
    const hint = guess ?? `csvu ${this.command.name} --help lists them`;
    throw new RefusedOption(this.word.split("=")[0]!, `there is no option ${spelling}`, hint);
  }
}

/** Reads up to the next `then`, which is left in `words`. */
export function parseStep(command: Command, words: string[]): StepRequest {
  const reader = new WordReader(command, acceptedOptions(command), words);
  reader.read();
  return expandShorthand({ command, given: reader.given(), positionals: reader.positionals });
}
