// Parses an unfinished command line into steps. Unlike `parseStep`, it skips whatever is wrong or missing.
import type { Command, Option, Options } from "../../core/table/index.js";
import { inputNames, takesStack } from "../../run/plan.js";
import { acceptedOptions, spellingsOf } from "../arguments.js";
import { loadCommand } from "../catalog.js";
import type { Word } from "./words.js";

/** What the declaration of an option or argument says about its value. */
export type ValueHints = Pick<Option, "choices" | "suggestions" | "complete" | "repeats" | "expand"> & {
  readonly unless?: readonly string[];
};

export interface PartialStep {
  readonly command: Command;
  readonly options: Options;
  readonly given: Record<string, unknown>;
  readonly positionals: Word[];
  /** All that was typed after the command's name. */
  readonly texts: string[];
  /** The arguments under a legacy name, which follow the inputs and replace the declared ones. */
  readonly afterInputs?: readonly ValueHints[];
}

/** What is expected at the cursor. A value's `prefix` is the part of its word that names the option. */
type Expected =
  | { readonly kind: "command" }
  | { readonly kind: "option" | "positional"; readonly step: PartialStep }
  | { readonly kind: "value"; readonly step: PartialStep; readonly option: Option; readonly prefix: string };

export function stepOf(command: Command): PartialStep {
  return { command, options: acceptedOptions(command), given: { ...command.implies }, positionals: [], texts: [] };
}

/** A command that writes no table has only its own formats for `--to`. */
export function hintsFor({ command, options }: PartialStep, option: Option): ValueHints {
  const hasOnlyOwn = option === options.to && command.output === "text";
  return hasOnlyOwn ? { suggestions: command.writes?.ownFormats ?? [] } : option;
}

/** An argument that stands for an option is completed as that option is. */
function declaredArgs({ args = [], calledAs, shorthand, options }: Command): readonly ValueHints[] {
  const option = calledAs === undefined ? undefined : options?.[shorthand!.option];
  return option ? [{ ...args[0], ...option, repeats: false }] : args;
}

/** Each positional word with the argument that it fills. The others are inputs. */
export function argumentsOf({
  command,
  given,
  positionals,
  afterInputs,
}: PartialStep): Map<Word, ValueHints | undefined> {
  const declared: readonly ValueHints[] = afterInputs ?? declaredArgs(command);
  const args = declared.filter(({ unless = [] }) => !unless.some((key) => key in given));
  const first = afterInputs ? inputNames(command).length - Number("inputFilename" in given) : 0;
  const rest = args.at(-1)?.repeats ? args.at(-1) : undefined;
  return new Map(positionals.map((word, at) => [word, at < first ? undefined : (args[at - first] ?? rest)]));
}

/** The names of the step's inputs, as they are typed. */
export function inputsOf(step: PartialStep): string[] {
  const names = inputNames(step.command);
  const paths = [...argumentsOf(step)].flatMap(([word, argument]) => (argument ? [] : [word.text]));
  if (typeof step.given.inputFilename === "string") paths.unshift(step.given.inputFilename);
  const repeats = names.at(-1)?.endsWith("...") || (takesStack(step.command) && !step.afterInputs);
  return repeats ? paths : paths.slice(0, names.length);
}

/** The options in one word, each with the value attached to it: `--key=value`, `-ri`, `-fage`. */
function* optionsIn(text: string, options: Options): Generator<[key: string, attached: string | undefined]> {
  const spellings = spellingsOf(options);
  if (text.startsWith("--")) {
    const [, spelling, attached] = /^([^=]*)(?:=(.*))?$/s.exec(text)!;
    if (spellings.has(spelling!)) yield [spellings.get(spelling!)!, attached];
    return;
  }
  for (let at = 1, key; (key = spellings.get(`-${text[at]}`)); at++) {
    if (options[key]!.type !== "flag") return yield [key, text.slice(at + 1) || undefined];
    yield [key, undefined];
  }
}

/** Takes a step's words, up to the next `then`. If `current` is among them, returns what is expected there. */
function readStep(step: PartialStep, words: Word[], current?: Word): Expected | undefined {
  let expected: Expected | undefined;
  let afterOptions = false;
  for (let word; (word = words.shift()) && (word.text !== "then" || word === current);) {
    const { text } = word;
    step.texts.push(text);
    if (afterOptions || !text.startsWith("-") || (text === "-" && word !== current)) {
      step.positionals.push(word);
      if (word === current) expected = { kind: "positional", step };
      continue;
    }
    if (word === current) expected = { kind: "option", step };
    else afterOptions = text === "--";
    for (const [key, attached] of optionsIn(text, step.options)) {
      const option = step.options[key]!;
      if (word === current && attached === undefined) continue;
      const holder: Word | undefined =
        option.type === "flag" || (attached ?? option.bare) !== undefined ? word : words.shift();
      if (holder && holder !== word) step.texts.push(holder.text);
      if (current && holder === current) {
        const prefix = attached === undefined ? "" : text.slice(0, text.length - attached.length);
        expected = { kind: "value", step, option, prefix };
        // It has no value yet, but it already takes the place of an argument.
        step.given[key] ??= undefined;
      } else step.given[key] = option.type === "flag" || (attached ?? option.bare ?? holder?.text);
    }
  }
  return expected;
}

/** `words` follow the program's name. `first` is the step that this name stands for, if any. */
export async function readSteps(
  words: Word[],
  current: Word,
  first: PartialStep | undefined,
): Promise<{ steps: PartialStep[]; expected: Expected }> {
  const steps: PartialStep[] = [];
  for (let step = first; ; step = undefined) {
    if (!step && words[0] === current) return { steps, expected: { kind: "command" } };
    steps.push((step ??= stepOf(await loadCommand(words.shift()!.text))));
    const expected = readStep(step, words, current);
    if (expected) return { steps, expected };
  }
}

/** The steps of a command line that the cursor is not in. */
export async function readChain(words: Word[], first: PartialStep | undefined): Promise<PartialStep[]> {
  const steps: PartialStep[] = [];
  for (let step = first; step || words.length > 0; step = undefined) {
    steps.push((step ??= stepOf(await loadCommand(words.shift()!.text))));
    readStep(step, words);
  }
  return steps;
}
