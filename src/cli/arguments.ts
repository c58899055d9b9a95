// From the words of a command line to one step's options and arguments.
import parser from "yargs-parser";
import { didYouMean, usageError } from "../core/diagnostics/index.js";
import { flagName, option, type Command, type Option, type Options } from "../core/table/index.js";
import { SHARED_OPTIONS, type StepRequest } from "../run/plan.js";

const PARSER_SETTINGS = {
  "nargs-eats-options": true,
  "strip-aliased": true,
  "boolean-negation": false,
  "parse-numbers": false,
  "parse-positional-numbers": false,
  "dot-notation": false,
  "camel-case-expansion": false,
};

export const HELP_OPTION = option.flag({ short: "h", help: "Show this help" });

/** All options that a command accepts. Its own win over shared ones with the same name. */
export function acceptedOptions(command: Command): Options {
  const shared = Object.entries({ ...SHARED_OPTIONS, help: HELP_OPTION }).filter(([key]) => !command.options?.[key]);
  return { ...Object.fromEntries(shared), ...command.options };
}

/** Each way to write an option, with its key. */
export function spellingsOf(options: Options): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const [key, { short, aliases = [] }] of Object.entries(options)) {
    for (const spelling of [flagName(key), ...aliases.map((alias) => `--${alias}`)]) spellings.set(spelling, key);
    if (short) spellings.set(`-${short}`, key);
  }
  return spellings;
}

/** No option's name has white space, so a query that starts with a `--` comment is an argument. */
function isOption(word: string): boolean {
  return word !== "-" && word.startsWith("-") && !/^--[^=\s]*\s.*\n|^--[^=\s]*[\r\n]|^--[-=]{2}.*\r?\n/s.test(word);
}

/** Takes one step's words off a command line, and writes each option as `--key` and a separate value. */
class WordReader {
  readonly options: string[] = [];
  readonly positionals: string[] = [];
  private readonly spellings: Map<string, string>;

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
      const word = words.shift()!;
      if (afterOptions || !isOption(word)) this.positionals.push(word);
      else if (word === "--") afterOptions = true;
      else if (word.startsWith("--")) this.readLong(word);
      else this.readShort(word);
    }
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
    const name = `--${this.spellings.get(spelling)}`;
    if (declared.type === "flag") {
      if (attached !== undefined) throw usageError(`${spelling} takes no value`, "give it alone");
      this.options.push(name);
      return;
    }
    const value = attached ?? declared.bare ?? this.words.shift();
    if (value === undefined)
      throw usageError(`${spelling} needs a value`, `write ${spelling} ${declared.placeholder ?? "VALUE"}`);
    // The mark keeps the parser from unquoting the value, or from taking `--` for the end of the options.
    this.options.push(name, `=${value}`);
  }

  private lookUp(spelling: string): Option {
    const key = this.spellings.get(spelling);
    if (key !== undefined) return this.declared[key]!;
    const long = [...this.spellings.keys()].filter((known) => known.startsWith("--")).map((known) => known.slice(2));
    const guess = didYouMean(spelling.replace(/^-+/, ""), long, (name) => `--${name}`);
    throw usageError(`there is no option ${spelling}`, guess ?? `csvu ${this.command.name} --help lists them`);
  }
}

/** Reads up to the next `then`, which is left in `words`. */
export function parseStep(command: Command, words: string[]): StepRequest {
  const declared = acceptedOptions(command);
  const reader = new WordReader(command, declared, words);
  reader.read();
  const used = Object.keys(declared).filter((key) => reader.options.includes(`--${key}`));
  const isFlag = (key: string): boolean => declared[key]!.type === "flag";
  const parsed = parser(reader.options, {
    boolean: used.filter(isFlag),
    string: used.filter((key) => !isFlag(key)),
    narg: Object.fromEntries(used.map((key) => [key, isFlag(key) ? 0 : 1])),
    configuration: PARSER_SETTINGS,
  });
  const valueOf = (key: string): unknown =>
    isFlag(key) || [parsed[key] as string | string[]].flat().map((marked) => marked.slice(1));
  return {
    command,
    given: Object.fromEntries(used.map((key) => [key, valueOf(key)])),
    positionals: reader.positionals,
  };
}
