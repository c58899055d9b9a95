// Turns a command line under a legacy name into a request for the csvu command behind it.
import type { Command } from "../../core/table/index.js";
import { inputNames, type StepRequest } from "../../run/plan.js";
import { acceptedOptions, parseStep } from "../arguments.js";
import { loadCommand } from "../catalog.js";
import { legacyCommandName } from "./names.js";
import { OldFlags } from "./old-flags.js";
import { argumentOptions, reorder } from "./positionals.js";
import { QUIRKS, type Quirks } from "./quirks.js";
import { REPORT_OPTIONS } from "./reports.js";
import { withSingleFields } from "./single-fields.js";

export interface LegacyProgram {
  /** The declaration under this name, with its extra options. */
  readonly command: Command;
  /** Like `parseStep`. */
  parse(words: string[]): StepRequest;
  readonly prepare: Quirks["prepare"];
}

const OLD_TEXT_FORMATS = ["text", "text-simple", "text-pretty"];

function parse(command: Command, quirks: Quirks, words: string[]): StepRequest {
  const oldFlags = new OldFlags(acceptedOptions(command));
  const parsed = parseStep({ ...command, options: { ...oldFlags.options, ...command.options } }, words);
  if (parsed.given.help) return { ...parsed, command };
  const given = oldFlags.translate(parsed.given);
  quirks.rewrite?.(given);
  for (const [key, value] of Object.entries(quirks.defaults ?? {})) given[key] ??= value;

  if (OLD_TEXT_FORMATS.includes(String(given.to))) delete given.to;
  const isOldReport = given.to === undefined || String(given.to) === "json";
  const chosen = isOldReport ? { ...command, ...quirks.report?.(command) } : command;
  return { command: chosen, positionals: reorder(chosen, quirks, given, parsed.positionals), given };
}

/** Returns undefined unless `programName` is a legacy name. */
export async function loadLegacy(programName: string): Promise<LegacyProgram | undefined> {
  const name = legacyCommandName(programName);
  if (name === undefined) return undefined;
  const base = withSingleFields(await loadCommand(name));
  const quirks = QUIRKS[base.name] ?? {};
  const wrapped = { ...base, ...quirks.wrap?.(base) };
  const remark = `Run as ${programName}, it also takes the old arguments and gives the old results, unlike the examples below; see ${quirks.guide ?? "docs/from-csvutils.md"}.`;
  const command: Command = {
    ...wrapped,
    // Named inputs do not stack, as a second argument here is the output.
    inputs: inputNames(wrapped),
    description: [wrapped.description, remark].filter(Boolean).join("\n\n"),
    options: {
      ...wrapped.options,
      ...argumentOptions(wrapped),
      ...(quirks.report && REPORT_OPTIONS),
      ...quirks.options,
    },
  };
  return { command, parse: (words) => parse(command, quirks, words), prepare: quirks.prepare };
}
