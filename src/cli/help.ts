// The help texts. Only this module loads yargs, which would triple the start-up time of every other run.
import type { Argv } from "yargs";
import { readOptions, runOptions, writeOptions } from "../io/options.js";
import { inputNames } from "../run/plan.js";
import { flagName, type Command, type Example, type Options } from "../table/index.js";
import { HELP_OPTION } from "./arguments.js";
import { CATALOG } from "./catalog.js";

async function page(usage: string, columns: number): Promise<Argv> {
  const { default: yargs } = await import("yargs");
  return yargs([]).locale("en").scriptName("csvu").usage(usage).help(false).version(false).wrap(Math.min(columns, 110));
}

function addOptions(help: Argv, group: string, options: Options): void {
  for (const [key, declared] of Object.entries(options)) {
    const { type, placeholder, choices, aliases = [], repeats, required } = declared;
    const value = type === "flag" ? "" : ` ${choices?.join("|") ?? placeholder ?? "VALUE"}`;
    const remarks = [
      required && "required",
      repeats && "repeats",
      declared.default !== undefined &&
        `default: ${type === "size" ? `${Number(declared.default) / 2 ** 20}M` : JSON.stringify(declared.default)}`,
      aliases.length > 0 && `also ${aliases.map((alias) => `--${alias}`).join(", ")}`,
    ].filter(Boolean);
    const describe = (declared.help ?? "") + (remarks.length > 0 ? ` (${remarks.join("; ")})` : "");
    help.option(flagName(key).slice(2) + value, {
      group,
      describe,
      ...(declared.short ? { alias: declared.short } : {}),
    });
  }
}

export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function usageLine(command: Command): string {
  const inputs = inputNames(command).map((name, index) => (index === 0 ? `[${name}]` : name));
  return ["csvu", command.name, "[options]", ...(command.args ?? []).map(({ name }) => name), ...inputs].join(" ");
}

/** An example as a session in the shell. */
export function exampleLines(command: Command, { args, input, files = {}, output }: Example): string[] {
  const shown = Object.entries({ ...files, ...(input && { "in.csv": input }) }).flatMap(([name, lines]) => [
    `$ cat ${name}`,
    ...lines,
  ]);
  return [...shown, `$ csvu ${[command.name, ...args.map(shellWord)].join(" ")}${input ? " < in.csv" : ""}`, ...output];
}

export async function commandHelp(command: Command, columns: number): Promise<string> {
  const { summary, description, aliases = [], options = {}, examples = [] } = command;
  const about = [
    `Usage: ${usageLine(command)}`,
    `${summary}.`,
    description,
    aliases.length > 0 && `Also called ${aliases.join(", ")}.`,
  ];
  // yargs puts the program's name for $0.
  const help = await page(about.filter(Boolean).join("\n\n").replaceAll("$0", "$\u200b0"), columns);
  const without = (shared: Options): Options =>
    Object.fromEntries(Object.entries(shared).filter(([key]) => !(key in options)));
  addOptions(help, "Options:", options);
  if (inputNames(command).length > 0) addOptions(help, "Reading:", without(readOptions));
  addOptions(help, "Writing:", without(writeOptions));
  addOptions(help, "Running:", without({ ...runOptions, help: HELP_OPTION }));
  const shown = examples.map((example) =>
    [`Example: ${example.title}`, ...exampleLines(command, example)].join("\n  "),
  );
  return `${[(await help.getHelp()).replaceAll("\u200b", ""), ...shown].join("\n\n")}\n`;
}

export async function mainHelp(columns: number): Promise<string> {
  const help = await page(
    "Usage: csvu COMMAND [options] [INPUT]\n\nINPUT is a path, a URL, clipboard:, or - or nothing for stdin.",
    columns,
  );
  for (const { name, summary } of CATALOG) help.command(name, summary);
  return `${await help.epilogue("csvu COMMAND --help shows a command's options and examples.").getHelp()}\n`;
}
