// What each word of a line is to its command. Unlike the parser of a run, this passes over all that is wrong or missing.
import type { Command, Option, Options } from "../../core/table/index.js";
import { inputNames } from "../../run/plan.js";
import { acceptedOptions, spellingsOf } from "../arguments.js";
import { loadCommand } from "../catalog.js";
import type { Word } from "./words.js";

/** What the declaration of an option or argument tells of its value. */
export type Offer = Pick<Option, "choices" | "suggestions" | "complete" | "repeats"> & {
  readonly unless?: readonly string[];
};

export interface TypedStep {
  readonly command: Command;
  readonly options: Options;
  readonly given: Record<string, unknown>;
  readonly positionals: Word[];
  /** Under a legacy name, the arguments. They take the place of the declared ones. */
  readonly afterInputs?: readonly Offer[];
}

/** What belongs where the point is. A value's `lead` is the part of its word that names the option. */
export type Wanted =
  | { readonly kind: "command" }
  | { readonly kind: "option" | "positional"; readonly step: TypedStep }
  | { readonly kind: "value"; readonly step: TypedStep; readonly option: Option; readonly lead: string };

export function stepOf(command: Command): TypedStep {
  return { command, options: acceptedOptions(command), given: { ...command.implies }, positionals: [] };
}

/** A command that writes no table has only its own formats for `--to`. */
export function offerOf({ command, options }: TypedStep, option: Option): Offer {
  const hasOnlyOwn = option === options.to && command.output === "text";
  return hasOnlyOwn ? { suggestions: command.writes?.ownFormats ?? [] } : option;
}

/** Each positional word with the argument that it fills. The others are inputs. */
export function argumentsOf({ command, given, positionals, afterInputs }: TypedStep): Map<Word, Offer | undefined> {
  const declared: readonly Offer[] = afterInputs ?? command.args ?? [];
  const args = declared.filter(({ unless = [] }) => !unless.some((key) => key in given));
  const first = afterInputs ? inputNames(command).length - Number("inputFilename" in given) : 0;
  const rest = args.at(-1)?.repeats ? args.at(-1) : undefined;
  return new Map(positionals.map((word, at) => [word, at < first ? undefined : (args[at - first] ?? rest)]));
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

/** Takes a step's words, up to the next `then`. Tells what is wanted if `current` is among them. */
function readStep(step: TypedStep, words: Word[], current: Word): Wanted | undefined {
  let wanted: Wanted | undefined;
  let afterOptions = false;
  for (let word; (word = words.shift()) && (word.text !== "then" || word === current);) {
    const { text } = word;
    if (afterOptions || !text.startsWith("-") || (text === "-" && word !== current)) {
      step.positionals.push(word);
      if (word === current) wanted = { kind: "positional", step };
      continue;
    }
    if (word === current) wanted = { kind: "option", step };
    else afterOptions = text === "--";
    for (const [key, attached] of optionsIn(text, step.options)) {
      const option = step.options[key]!;
      if (word === current && attached === undefined) continue;
      const holder = option.type === "flag" || (attached ?? option.bare) !== undefined ? word : words.shift();
      if (holder === current) {
        const lead = attached === undefined ? "" : text.slice(0, text.length - attached.length);
        wanted = { kind: "value", step, option, lead };
      } else step.given[key] = option.type === "flag" || (attached ?? option.bare ?? holder?.text);
    }
  }
  return wanted;
}

/** `words` follow the program's name. `first` is the step that this name stands for, if any. */
export async function readSteps(
  words: Word[],
  current: Word,
  first: TypedStep | undefined,
): Promise<{ steps: TypedStep[]; wanted: Wanted }> {
  const steps: TypedStep[] = [];
  for (let step = first; ; step = undefined) {
    if (!step && words[0] === current) return { steps, wanted: { kind: "command" } };
    steps.push((step ??= stepOf(await loadCommand(words.shift()!.text))));
    const wanted = readStep(step, words, current);
    if (wanted) return { steps, wanted };
  }
}
