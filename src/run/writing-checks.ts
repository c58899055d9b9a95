// Refuses an output whose name does not match its format, and writing options that would do nothing.
import { quoted, usageError } from "../core/diagnostics/index.js";
import { flagName } from "../core/table/index.js";
import { WRITING_OPTIONS, usesOption } from "../io/formats/options.js";
import { WRITABLE_FORMATS, findFormat, formatOfPath } from "../io/formats/registry.js";
import { CLIPBOARD } from "../io/input/open-source.js";
import type { WriteOptions } from "../io/options.js";
import { checkTableName, outputFormat } from "../io/output/destination.js";
import { checkExtension, extensionOf, kindNamed } from "../support/naming/extensions.js";
import type { Step } from "./plan.js";

/** The shared options that the user gave, without those that a command or another option stands for. */
type Given = Readonly<Record<string, unknown>>;

function textKinds({ command }: Step): readonly string[] {
  return [...(command.writes?.ownFormats ?? []), ...(command.writes?.textKinds ?? [])];
}

/** Whether the output is text in no format, so that a cell may start a line. */
export function writesFreeText(step: Step): boolean {
  const kinds = textKinds(step);
  return step.output === "text" && (kinds.length === 0 || kinds.includes("text"));
}

function checkTextTarget(step: Step, write: WriteOptions): void {
  const { name, writes } = step.command;
  const kinds = textKinds(step);
  // Where the user's own text decides what is written, no format can be asked for.
  const known = kinds.includes("text") ? [] : kinds;
  if (write.to !== undefined && !writes?.tableFiles) {
    if (known.includes(kindNamed(write.to)?.name ?? write.to)) return;
    const hint = known.length > 0 ? `--to takes ${known.join(", ")} here` : "leave out --to and --json";
    throw usageError(`${name} writes text of its own, and not the format ${quoted(write.to)}`, hint);
  }
  const otherwise = `end the name in .${known[0] ?? "txt"}`;
  checkExtension(write.outputFilename ?? "", { description: `the output of ${name}`, kinds, otherwise });
}

function checkTableTarget({ command }: Step, write: WriteOptions, given: Given): void {
  const path = write.outputFilename ?? "";
  if (given.to !== undefined || given.json) return;
  if (write.to === undefined) return checkTableName(path, write);
  const otherwise = `end the name in .${write.to}`;
  checkExtension(path, { description: `the output of ${command.name}`, kinds: [write.to], otherwise });
}

/** The formats of all tables that the run writes. */
function tableFormats({ command, options, output }: Step, write: WriteOptions, editsTables: boolean): string[] {
  const edited = editsTables ? ["csv"] : [];
  if (command.writes?.tableFiles) return [...edited, outputFormat(write, command.writes.tableFiles(options))];
  return output === "text" ? edited : [...edited, outputFormat(write, write.outputFilename)];
}

function checkUnusedOptions(step: Step, write: WriteOptions, given: Given, formats: readonly string[]): void {
  // A format that cannot be written has an error of its own.
  if (!formats.every((name) => findFormat(name)?.write)) return;
  const { name, implies = {} } = step.command;
  const kind = kindNamed(
    write.to ?? formatOfPath(write.outputFilename ?? "") ?? extensionOf(write.outputFilename ?? ""),
  );
  for (const key of WRITING_OPTIONS) {
    const value = given[key] ?? implies[key];
    if (value === undefined || value === false || formats.some((format) => usesOption(format, key))) continue;
    if (formats.length === 0) {
      if ((key === "outputEncoding" || key === "outputBom") && !kind?.isBinary) continue;
      if (/^(e|noE)scapeFormulas$/.test(key) && write.outputFilename === CLIPBOARD && writesFreeText(step)) continue;
      throw usageError(`${flagName(key)} does not apply to the output of ${name}`, "leave it out");
    }
    const format = formats.at(-1)!;
    if (given[key] === undefined) throw usageError(`${name} cannot write the format ${format}`, "use csvu convert");
    const users = WRITABLE_FORMATS.filter((other) => usesOption(other, key));
    throw usageError(
      `${flagName(key)} does not apply to the format ${format}`,
      `leave it out; it is for ${users.join(", ")}`,
    );
  }
}

/** A command that writes text or several files has its input checked, so it must have one, and only text to give. */
function checkSchemaTarget({ command, inputs, output }: Step): void {
  if (output !== "text" || (command.output === "text" && inputs.length > 0)) return;
  throw usageError(`${command.name} writes no table here that --schema could check`, "check one with csvu validate");
}

export function checkWriting(steps: readonly Step[], write: WriteOptions, given: Given): void {
  const last = steps.at(-1)!;
  if (last.output === "text") checkTextTarget(last, write);
  else checkTableTarget(last, write, given);
  if (write.schema !== undefined) checkSchemaTarget(last);
  const editsTables = write.inplace && steps[0]!.reads.asDatabase === true;
  checkUnusedOptions(last, write, given, tableFormats(last, write, editsTables));
}
