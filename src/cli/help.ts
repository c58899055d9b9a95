// The help texts. Only this module loads yargs, which would triple the start-up time of every other run.
import type { Argv } from "yargs";
import type { Command, Options } from "../core/table/index.js";
import { inputNames } from "../run/plan.js";
import { CATALOG } from "./catalog.js";
import {
  ABOUT_INPUT,
  MAIN_USAGE,
  SHARED_SECTIONS,
  aboutCommand,
  byGroup,
  describeOptions,
  exampleLines,
  usageLine,
} from "./describe.js";

export const MAX_COLUMNS = 110;

type Section = readonly [title: string, options: Options];

async function page(paragraphs: readonly string[], sections: readonly Section[], columns: number): Promise<string> {
  const { default: yargs } = await import("yargs");
  // yargs would replace $0 with the program's name.
  const usage = paragraphs.join("\n\n").replaceAll("$0", "$\u200b0");
  const help: Argv = yargs([])
    .locale("en")
    .usage(usage)
    .help(false)
    .version(false)
    .wrap(Math.min(columns, MAX_COLUMNS));
  for (const [title, options] of sections) {
    for (const { short, long, help: describe } of describeOptions(options)) {
      help.option(long.slice(2), { group: `${title}:`, describe, ...(short ? { alias: short } : {}) });
    }
  }
  return (await help.getHelp()).replaceAll("\u200b", "").trim();
}

/** The command's own options and examples come first, because the shared options are many. */
export async function commandHelp(command: Command, columns: number): Promise<string> {
  const { options = {}, examples = [] } = command;
  const shared = SHARED_SECTIONS.filter(([title]) => title !== "Reading" || inputNames(command).length > 0).map(
    ([title, all]): Section => [title, Object.fromEntries(Object.entries(all).filter(([key]) => !(key in options)))],
  );
  const parts = [
    await page([`Usage: ${usageLine(command)}`, ...aboutCommand(command)], [["Options", options]], columns),
    ...examples.map((example) => [`Example: ${example.title}`, ...exampleLines(command, example)].join("\n  ")),
    await page(["Options that all commands share:"], shared, columns),
  ];
  return `${parts.join("\n\n")}\n`;
}

export function hangingList(title: string, words: readonly string[], columns: number, indent = 13): string {
  const lines = [`  ${title}`.padEnd(indent - 1)];
  for (const word of words) {
    const last = lines.at(-1)!;
    if (last.length < indent || last.length + word.length < columns) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(" ".repeat(indent) + word);
  }
  return lines.join("\n");
}

/** Lists only the commands' names, so that it fits on one screen. */
export function mainHelp(columns: number, plugins: readonly Command[] = []): string {
  const namesByJob = byGroup([...CATALOG, ...plugins.map(({ name }) => ({ name, group: "plug-ins" }))]).map(
    ([title, members]) =>
      hangingList(
        title,
        members.map(({ name }) => name),
        Math.min(columns, MAX_COLUMNS),
      ),
  );
  return [
    `Usage: ${MAIN_USAGE}`,
    ABOUT_INPUT,
    "",
    "  csvu grep -e '$qty > 4' orders.csv then sort-rows --by-field -qty -o large.csv",
    "",
    ...namesByJob,
    "",
    "csvu COMMAND --help shows a command's options and examples.",
    "csvu help functions lists the functions that code can call.",
    "csvu list-csvutils -l says in one line what each command does.",
    "csvu --plugin FILE COMMAND runs a command of your own.",
    "",
  ].join("\n");
}
