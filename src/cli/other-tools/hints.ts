// Finds the csvu command for what was typed in the manner of another tool.
import { existsSync } from "node:fs";
import { quoted, shellWord, usageError, type CsvuError } from "../../core/diagnostics/index.js";
import type { Command } from "../../core/table/index.js";
import { formatOfPath } from "../../io/formats/registry.js";
import { isPath } from "../../io/input/open-source.js";
import type { StepRequest } from "../../run/plan.js";
import { SECTIONS } from "./table.js";

interface Spelling {
  readonly verb: string | undefined;
  readonly flag: string | undefined;
  /** The csvu command that does the job. */
  readonly target: string;
  readonly hint: string;
}

const SPELLINGS: readonly Spelling[] = Object.values(SECTIONS)
  .flat()
  .flatMap(([job, line, ...tools]) =>
    tools
      .flatMap((spellings) => (spellings ? spellings.split(", ") : []))
      .map((spelling) => {
        const [verb, flag] = spelling.startsWith("-") ? [undefined, spelling] : spelling.split(" ");
        return { verb, flag, target: line.split(" ")[0]!, hint: `to ${job}: csvu ${line}` };
      }),
  );

function joinHints(spellings: readonly Spelling[]): string | undefined {
  return [...new Set(spellings.map(({ hint }) => hint))].slice(0, 3).join("; ") || undefined;
}

function forEveryVerb(words: readonly string[]): Spelling[] {
  return words.flatMap((word) => SPELLINGS.filter(({ verb, flag }) => verb === undefined && flag === word));
}

/** `rest` is what follows the verb, where a flag may tell which of the verb's jobs is meant. */
export function verbHint(name: string, rest: readonly string[]): string | undefined {
  if (name.startsWith("-"))
    return forEveryVerb([name]).length > 0 ? joinHints(forEveryVerb([name, ...rest])) : undefined;
  const all = SPELLINGS.filter(({ verb }) => verb === name);
  return (
    joinHints(all.filter(({ flag }) => flag !== undefined && rest.includes(flag))) ??
    joinHints(all.filter(({ flag }) => flag === undefined)) ??
    joinHints(all)
  );
}

/** The flag may be that of a verb with one of the command's names, or of a verb that the command stands for. */
export function flagHint(command: Command, typed: string, rest: readonly string[]): string | undefined {
  const names = [command.name, ...(command.aliases ?? [])];
  const ofVerbs = SPELLINGS.filter(({ verb, flag }) => verb !== undefined && flag === typed);
  return (
    joinHints(ofVerbs.filter(({ verb }) => names.includes(verb!))) ??
    joinHints(ofVerbs.filter(({ target }) => names.includes(target))) ??
    verbHint(typed, rest)
  );
}

/** How to give what other tools take as an argument, as in `sample 5`, or in a form of their own. */
export const ARGUMENT_FORMS: Readonly<Record<string, string>> = {
  avg: "avg -f qty",
  concat: "cat a.csv b.csv",
  "delete-fields": "delete-fields -f qty,price",
  explode: "explode -f name --sep ';'",
  freqtable: "frequency -f city",
  groupby: "groupby -g city -a sum:qty",
  head: "head -n 5",
  join: "join --on id a.csv b.csv",
  "pick-rows": "sample -n 5",
  rename: "rename -f qty=quantity",
  replace: "replace -f city --find Oslo --with Bergen",
  "select-fields": "select id,name",
  "sort-rows": "sort -f city,-qty",
  stats: "stats -f qty",
  sum: "sum -f qty",
  tail: "tail -n 5",
  uniq: "uniq -f city",
};

function grepError(word: string, words: readonly string[]): CsvuError {
  const [what, name] = /\$[\w{]/.test(word) ? ["run it as code", "filter"] : ["find it as text", "search"];
  return usageError(
    `grep takes code after -e, and not ${quoted(word)} alone`,
    `to ${what}: csvu ${name} ${words.map(shellWord).join(" ")}`,
  );
}

/** The error for a step whose argument was taken for a file, though it is none and does not look like one. */
export function strayArgumentError({ command, given, positionals }: StepRequest): CsvuError | undefined {
  const words = positionals.filter(isPath);
  if (command.name === "grep" && given.eval === undefined) {
    const [word] = words;
    // Only files were given, so it is the code that is missing.
    const isFile = word === undefined || (formatOfPath(word) !== undefined && existsSync(word));
    return isFile ? undefined : grepError(word, words);
  }
  const stray = words.find((word) => !/[./]/.test(word) && !existsSync(word));
  if (stray === undefined || !Object.hasOwn(ARGUMENT_FORMS, command.name)) return undefined;
  const mayBeOutput = words.indexOf(stray) > 0 && stray === words.at(-1) && given.outputFilename === undefined;
  const output = mayBeOutput ? "; to write a new file, put -o before its name" : "";
  return usageError(
    `there is no file ${quoted(stray)}`,
    `the command is written as in csvu ${ARGUMENT_FORMS[command.name]}${output}`,
  );
}
