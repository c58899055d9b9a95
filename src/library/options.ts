// Converts a program's options to the runner's.
import { didYouMean, quoted, usageError } from "../core/diagnostics/index.js";
import { optionKey, type Options } from "../core/table/index.js";
import { isMeantAsFormat } from "../io/formats/own/declaration.js";
import { runOptions } from "../io/options.js";
import { defineFormat, type Format } from "./define-format.js";

/** The options of a run, except the pager, which a library never starts. */
export const LIBRARY_RUN_OPTIONS = { memory: runOptions.memory, threads: runOptions.threads, quiet: runOptions.quiet };

/** The writing options that say where the result goes. Each function of the library decides that itself. */
export const DESTINATION_OPTIONS = ["outputFilename", "inplace", "inplaceBackupExt", "dryRun", "expect"];

/** Each camelCase name of an option, with its key. A key wins over another option's alias. */
function keysByName(declared: Options): Map<string, string> {
  const aliases = Object.entries(declared).flatMap(([key, { aliases = [] }]) =>
    aliases.map((alias) => [optionKey(alias), key] as const),
  );
  return new Map([...aliases, ...Object.keys(declared).map((key) => [key, key] as const)]);
}

/**
 * The options under their declared keys, as a step's `given`. `onNote` and the names in `own` are left to the caller,
 * and any other name is refused.
 */
export function givenOptions(declared: Options, options: object, own: readonly string[] = []): Record<string, unknown> {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw usageError("the options are not an object", "write them as in { sepChar: ';' }");
  const keys = keysByName(declared);
  const given: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || own.includes(name)) continue;
    if (name === "onNote") {
      if (typeof value === "function") continue;
      throw usageError("onNote is not a function", "give one that takes the text of a note");
    }
    const key = keys.get(name);
    if (key === undefined) {
      const guess = didYouMean(name, [...keys.keys(), ...own, "onNote"]);
      throw usageError(`there is no option ${quoted(name)} here`, guess ?? "options are the long flags in camelCase");
    }
    // A format stands for its name, as a command does in a step.
    const isFormat = (key === "from" || key === "to") && isMeantAsFormat(value);
    const plain: unknown = isFormat ? defineFormat(value as Format).name : value;
    given[key] = Object.hasOwn(given, key) ? [given[key], plain].flat() : plain;
  }
  return given;
}
