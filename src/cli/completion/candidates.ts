// Finds the words that could complete the one at the cursor, without any shell quoting.
import { basename } from "node:path";
import { flagName } from "../../core/table/index.js";
import { splitPart } from "../../io/formats/registry.js";
import type { Host } from "../../io/host.js";
import { inputNames } from "../../run/plan.js";
import { spellingsOf } from "../arguments.js";
import { CATALOG } from "../catalog.js";
import { expandPath, pathsFrom, type Environment } from "./files.js";
import { legacyStep } from "./legacy.js";
import { argumentsOf, hintsFor, readSteps, type ValueHints, type PartialStep } from "./steps.js";
import { sheetNames } from "./previews.js";
import { Tables } from "./tables.js";
import type { Line } from "./words.js";

export interface Candidates {
  /** Each starts with the typed text, unless it puts quotes around the name or value that the text ends in. */
  readonly words: readonly string[];
  /** If any does that: all of them with such quotes, so that a shell can insert the start that they share. */
  readonly respelled?: readonly string[] | undefined;
  readonly areFields?: boolean;
  /** The word is likely to go on after the candidate. */
  readonly isCode?: boolean;
}

/** What may come before a field's name in each kind of value. */
const BEFORE_FIELD = {
  field: /^/,
  fields: /^(.*([,=]|\.\.))?/s,
  "sort-field": /^(.*,)?[+~-]?/s,
  "field-list": /^(.*[,:])?/s,
  aggregate: /^[^:]*:(.*(,|\.\.))?/s,
  assignment: /^/,
};

function startingWith(typed: string, words: readonly string[]): string[] {
  return words.filter((word) => word.startsWith(typed));
}

/** Aliases would double the list, so they are offered only when no main name matches. */
function namesOrAliases(typed: string, names: readonly string[], aliases: readonly string[]): Candidates {
  const words = startingWith(typed, names);
  return { words: words.length > 0 ? words : startingWith(typed, aliases) };
}

export class CandidateFinder {
  private steps: readonly PartialStep[] = [];

  constructor(
    private readonly line: Line,
    /** The same line with its pipeline and redirections. */
    private readonly whole: Line,
    private readonly env: Environment,
    private readonly host: Host,
  ) {}

  async find(): Promise<Candidates> {
    const { current } = this.line;
    const typed = current.text;
    if (current.redirect) return this.values({ complete: "file" }, typed);
    const [program, ...words] = this.line.words.filter(({ redirect }) => !redirect);
    if (program === current) return { words: [] };
    const first = await legacyStep(basename(program!.text));
    // A plug-in is never loaded here: the user may never run this line.
    while (!first && words[0] !== current && /^--plugin(=|$)/.test(words[0]!.text)) {
      if (words.shift()!.text === "--plugin" && words.shift() === current)
        return this.values({ complete: "file" }, typed);
    }
    if (!first && words[0]!.text === "help" && words[1] === current) {
      return { words: [...this.commands(typed).words, ...startingWith(typed, ["functions", "options"])] };
    }
    const { steps, expected } = await readSteps(words, current, first);
    this.steps = steps;
    switch (expected.kind) {
      case "command": {
        const commands = this.commands(typed);
        // A file in place of the first command is shown.
        return commands.words.length > 0 || steps.length > 0 ? commands : this.values({ complete: "file" }, typed);
      }
      case "option": {
        const { options } = expected.step;
        const shown = Object.keys(options).filter((key) => !options[key]!.hidden);
        const long = [...spellingsOf(options)].flatMap(([spelling, key]) =>
          spelling.startsWith("--") && shown.includes(key) ? spelling : [],
        );
        return namesOrAliases(typed, shown.map(flagName), long);
      }
      case "value": {
        const found = await this.values(hintsFor(expected.step, expected.option), typed.slice(expected.prefix.length));
        const attached = (word: string): string => expected.prefix + word;
        return { ...found, words: found.words.map(attached), respelled: found.respelled?.map(attached) };
      }
      case "positional": {
        const argument = argumentsOf(expected.step).get(current);
        if (argument) return this.values(argument, typed);
        const file = splitPart(typed)?.file;
        if (file !== undefined) return this.parts(file, typed);
        const files = inputNames(expected.step.command).length > 0 ? pathsFrom(typed, false, this.env) : [];
        return namesOrAliases(typed, files, typed === "" ? [] : ["then"]);
      }
    }
  }

  private async parts(file: string, typed: string): Promise<Candidates> {
    const names = await sheetNames({ path: expandPath(file, this.env), isFirst: true, given: {} }, this.host);
    return {
      words: startingWith(
        typed,
        names.map((name) => `${file}:${name}`),
      ),
    };
  }

  private commands(typed: string): Candidates {
    const names = CATALOG.map(({ name }) => name);
    // Beside its plural, a singular would only keep the name from being finished.
    const aliases = CATALOG.flatMap(({ name, aliases }) => aliases.filter((alias) => `${alias}s` !== name));
    const others = this.steps.length > 0 ? [] : ["help", "--help", "--help-all", "--plugin", "--version"];
    return namesOrAliases(typed, typed === "" ? names : [...names, ...aliases], others);
  }

  private async values(hints: ValueHints, typed: string): Promise<Candidates> {
    const { choices, suggestions, complete } = hints;
    const fixed = startingWith(typed, choices ?? suggestions ?? []);
    if (complete === undefined) return { words: fixed };
    if (complete === "file" || complete === "folder")
      return { words: [...fixed, ...pathsFrom(typed, complete === "folder", this.env)] };
    const tables = await Tables.of(this.steps, this.whole, this.env, this.host);
    if (complete === "sheet") return { words: startingWith(typed, await tables.sheets()) };
    if (complete === "code") return (await import("./code.js")).inCode(typed, tables);
    if (complete === "query") return (await import("./query.js")).inQuery(typed, tables);
    const [, assigned] = (complete === "assignment" && /^([^=]+)=/.exec(typed)) || [];
    if (assigned !== undefined) {
      const values = await tables.values(assigned);
      return {
        words: startingWith(
          typed,
          values.map((value) => `${assigned}=${value}`),
        ),
      };
    }
    const before = BEFORE_FIELD[complete === "field" && hints.expand ? "fields" : complete].exec(typed)?.[0];
    if (before === undefined) return { words: fixed };
    const names = await tables.fields();
    // A field's name may itself start with what looks like a prefix.
    const words = startingWith(typed, [...names, ...names.map((name) => before + name)]);
    return { words: [...fixed, ...words], areFields: true };
  }
}
