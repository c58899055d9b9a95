// Finds the words that could complete the one at the cursor, without any shell quoting.
import { basename } from "node:path";
import { flagName } from "../../core/table/index.js";
import type { Host } from "../../io/host.js";
import { STDIN } from "../../io/input/open-source.js";
import { inputNames } from "../../run/plan.js";
import { spellingsOf } from "../arguments.js";
import { CATALOG } from "../catalog.js";
import { expandPath, pathsFrom, type Environment } from "./files.js";
import { fieldNames } from "./header.js";
import { legacyStep } from "./legacy.js";
import { argumentsOf, hintsFor, readSteps, type ValueHints, type PartialStep } from "./steps.js";
import type { Line } from "./words.js";

export interface Candidates {
  /** Each starts with the typed text. */
  readonly words: readonly string[];
  readonly areFields?: boolean;
}

/** What may come before a field's name in each kind of value. */
const BEFORE_FIELD = {
  field: /^/,
  "sort-field": /^[+~-]?/,
  "field-list": /^(.*[,:])?/s,
  aggregate: /^[^:]*:/,
  assignment: /^/,
  query: /^[+-]?/,
};

/** Keeps completion quick on a line with many inputs. */
const MAX_INPUTS = 4;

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
      return { words: [...this.commands(typed).words, ...startingWith(typed, ["functions"])] };
    }
    const { steps, expected } = await readSteps(words, current, first);
    this.steps = steps;
    switch (expected.kind) {
      case "command":
        return this.commands(typed);
      case "option": {
        const { options } = expected.step;
        const long = startingWith("--", [...spellingsOf(options).keys()]);
        return namesOrAliases(typed, Object.keys(options).map(flagName), long);
      }
      case "value": {
        const found = await this.values(hintsFor(expected.step, expected.option), typed.slice(expected.prefix.length));
        return { ...found, words: found.words.map((word) => expected.prefix + word) };
      }
      case "positional": {
        const argument = argumentsOf(expected.step).get(current);
        if (argument) return this.values(argument, typed);
        const files = inputNames(expected.step.command).length > 0 ? pathsFrom(typed, false, this.env) : [];
        return namesOrAliases(typed, files, typed === "" ? [] : ["then"]);
      }
    }
  }

  private commands(typed: string): Candidates {
    const names = CATALOG.map(({ name }) => name);
    const others = CATALOG.flatMap(({ aliases }) => aliases);
    return namesOrAliases(
      typed,
      names,
      this.steps.length > 0 ? others : [...others, "help", "--help", "--plugin", "--version"],
    );
  }

  private async values({ choices, suggestions, complete }: ValueHints, typed: string): Promise<Candidates> {
    const fixed = startingWith(typed, choices ?? suggestions ?? []);
    if (complete === undefined) return { words: fixed };
    if (complete === "file" || complete === "folder")
      return { words: [...fixed, ...pathsFrom(typed, complete === "folder", this.env)] };
    const prefix = BEFORE_FIELD[complete].exec(typed)?.[0];
    if (prefix === undefined) return { words: fixed };
    const names = (await this.fields()).filter((name) => name !== "");
    // A field's name may itself start with what looks like a prefix.
    const words = startingWith(typed, [...names, ...names.map((name) => prefix + name)]);
    return { words: [...fixed, ...words], areFields: true };
  }

  /** The field names of the chain's inputs, up to the step that the cursor is in. */
  private async fields(): Promise<string[]> {
    const redirected = this.line.words.find(({ redirect }) => redirect === "<")?.text;
    const paths = this.steps.flatMap((step) => this.inputsOf(step));
    if (redirected !== undefined && (paths.length === 0 || paths.includes(STDIN))) paths.push(redirected);
    const names: (readonly string[])[] = [];
    for (const [position, path] of paths.slice(0, MAX_INPUTS).entries())
      names.push(await fieldNames(expandPath(path, this.env), position === 0, this.steps[0]!.given, this.host));
    return names.flat();
  }

  private inputsOf(step: PartialStep): string[] {
    const names = inputNames(step.command);
    const paths = [...argumentsOf(step)].flatMap(([word, argument]) => (argument ? [] : [word.text]));
    if (typeof step.given.inputFilename === "string") paths.unshift(step.given.inputFilename);
    return names.at(-1)?.endsWith("...") ? paths : paths.slice(0, names.length);
  }
}
