// Describes a command's declaration in text, for the help, the reference pages and the man page.
import { shellWord } from "../core/diagnostics/index.js";
import { flagName, optionKey, type Command, type Example, type Option, type Options } from "../core/table/index.js";
import { readOptions, runOptions, writeOptions } from "../io/options.js";
import { inputNames, takesStack } from "../run/plan.js";
import { HELP_ALL_OPTION, HELP_OPTION, aliasFlag } from "./arguments.js";

export const MAIN_USAGE = "csvu COMMAND [options] [INPUT...] [then COMMAND [options]]...";
export const ABOUT_INPUT = "INPUT is a path, a URL, clipboard:, or - or nothing for stdin.";

/** The folders of `commands/`, in the order in which a newcomer needs them. Any other comes last. */
const GROUP_ORDER = [
  "look",
  "rows",
  "fields",
  "cells",
  "edit",
  "summarise",
  "combine",
  "reshape",
  "random",
  "check",
  "convert",
  "documents",
];

export function byGroup<Entry extends { readonly group: string }>(
  entries: readonly Entry[],
): [title: string, members: Entry[]][] {
  return [...new Set([...GROUP_ORDER, ...entries.map(({ group }) => group)])]
    .map((folder): [string, Entry[]] => [
      folder[0]!.toUpperCase() + folder.slice(1),
      entries.filter(({ group }) => group === folder),
    ])
    .filter(([, members]) => members.length > 0);
}

export const SHARED_SECTIONS: readonly [title: string, options: Options][] = [
  ["Reading", readOptions],
  ["Writing", writeOptions],
  ["Running", { ...runOptions, help: HELP_OPTION, helpAll: HELP_ALL_OPTION }],
];

interface OptionText {
  readonly short: string | undefined;
  /** The long name with its value, such as `--key CODE`. */
  readonly long: string;
  readonly help: string;
}

function describeOption(key: string, declared: Option): OptionText {
  const { type, placeholder, choices, aliases = [], repeats, required, short, bare } = declared;
  const value = choices?.join("|") ?? placeholder ?? "VALUE";
  const byDefault = type === "size" ? `${Number(declared.default) / 2 ** 20}M` : JSON.stringify(declared.default);
  const remarks = [
    required && "required",
    repeats && "repeats",
    declared.default !== undefined && `default: ${byDefault}`,
    aliases.length > 0 && `also ${aliases.map(aliasFlag).join(", ")}`,
  ].filter(Boolean);
  return {
    short,
    long: flagName(key) + (type === "flag" ? "" : bare === undefined ? ` ${value}` : `[=${value}]`),
    help: (declared.help ?? "") + (remarks.length > 0 ? ` (${remarks.join("; ")})` : ""),
  };
}

export function describeOptions(options: Options = {}): OptionText[] {
  return Object.entries(options).map(([key, declared]) => describeOption(key, declared));
}

/** The options as the help gives them: each under its best spelling alone. The manual has them all. */
export function bestSpellings(options: Options): Options {
  return Object.fromEntries(
    Object.entries(options)
      .filter(([, { hidden }]) => !hidden)
      .map(([key, { aliases = [], ...declared }]) => {
        // A reading option is best without its "input".
        const plain = aliases.find((alias) => `--${alias}` === flagName(key).replace("-input-", "-"));
        return [plain === undefined ? key : optionKey(plain), declared];
      }),
  );
}

export function usageLine(command: Command): string {
  const inputs = inputNames(command).map((name, index) =>
    index === 0 ? `[${name}${takesStack(command) ? "..." : ""}]` : name,
  );
  return [
    "csvu",
    command.calledAs ?? command.name,
    "[options]",
    ...(command.args ?? []).map(({ name }) => name),
    ...inputs,
  ].join(" ");
}

function shorthandSentence({ shorthand, options = {} }: Command): string {
  if (!shorthand) return "";
  const { names, option, argument } = shorthand;
  const short = options[option]?.short;
  return ` csvu ${names[0]} ${argument.name} needs no ${short ? `-${short}` : flagName(option)}.`;
}

/** The paragraphs that say what a command does. */
export function aboutCommand(command: Command): string[] {
  const { name, summary, description, aliases = [], calledAs = name } = command;
  const others = [name, ...aliases].filter((other) => other !== calledAs);
  const otherNames = others.length > 0 ? [`Also called ${others.join(", ")}.${shorthandSentence(command)}`] : [];
  return [`${summary}.`, ...(description?.split("\n\n") ?? []), ...otherNames];
}

/** An example as it looks in the shell. */
export function exampleLines(command: Command, { args, input, files = {}, output }: Example): string[] {
  const shown = Object.entries({ ...files, ...(input && { "in.csv": input }) }).flatMap(([name, lines]) => [
    `$ cat ${name}`,
    ...lines,
  ]);
  const call = `$ csvu ${[command.name, ...args.map(shellWord)].join(" ")}${input ? " < in.csv" : ""}`;
  return [...shown, call, ...output.map((line) => line.replace(/\r$/, ""))];
}
