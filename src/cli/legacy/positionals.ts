// Parses the positional arguments in App::CSVUtils' order: the inputs, then values of options, then OUTPUT.
import { counted, usageError } from "../../core/diagnostics/index.js";
import { option, resolveOptions, type Command, type Options } from "../../core/table/index.js";
import type { Input } from "../../io/input/open-source.js";
import { inputNames } from "../../run/plan.js";
import { append } from "./old-flags.js";
import type { Given, Quirks } from "./quirks.js";

/** The options that can be given instead of a command's arguments. */
export function argumentOptions(command: Command): Options {
  const inputFilename = option.texts({
    placeholder: "FILE",
    complete: "file",
    aliases: ["filename"],
    help: "An input",
  });
  return {
    ...(inputNames(command).length > 0 && { inputFilename }),
    ...(command.args?.[0]?.name === "TEMPLATE" && { templateFilename: option.file({ help: "The template" }) }),
  };
}

function takesOutput(command: Command, quirks: Quirks, given: Given): boolean {
  if (quirks.takesOutput) return true;
  const [first, second] = inputNames(command);
  if (first === undefined || first.endsWith("...") || second !== undefined) return false;
  const { output = "table", options = {} } = command;
  return (typeof output === "string" ? output : output.of(resolveOptions(options, given))) !== "text";
}

/** An extra `--input-filename` is refused, because it would be taken as OUTPUT and written to. */
function namedInputs(command: Command, given: Given): readonly string[] {
  const named = (given.inputFilename as string[] | undefined) ?? [];
  const names = inputNames(command);
  if (named.length <= names.length || names.at(-1)!.endsWith("...")) return named;
  throw usageError("--input-filename is given too often", `give ${counted(names.length, "input")}`);
}

/** Moves the arguments that stand for options into `given`, and returns the others in the order that csvu takes. */
export function reorder(command: Command, quirks: Quirks, given: Given, typed: readonly Input[]): Input[] {
  const named = namedInputs(command, given);
  const rest = [...named, ...(typed as string[])];
  const args: string[] = [];
  if (command.options?.templateFilename) {
    // A sole argument is the template, as the second of two inputs would be.
    const place = rest.length === 1 && named.length === 0 ? 0 : 1;
    args.push(...((given.templateFilename as string[] | undefined) ?? rest.splice(place, 1)).slice(0, 1));
    if (args.length === 0) throw usageError("TEMPLATE is missing", "name it after INPUT");
  }
  const inputs = rest.splice(0, inputNames(command).length);
  for (const { key, unless = key, once } of quirks.positionalOptions ?? []) {
    if (command.options![key]!.repeats && !once) append(given, key, rest.splice(0));
    else if (!(key in given || unless in given)) append(given, key, rest.splice(0, 1));
  }
  // With --inplace, further arguments are more files to edit.
  if (rest.length > 0 && !given.inplace && takesOutput(command, quirks, given)) {
    if (rest.length > 1 || given.outputFilename)
      throw usageError("there is more than one OUTPUT", "name one file to write");
    append(given, "outputFilename", rest.splice(0));
  }
  return [...args, ...inputs, ...rest];
}
