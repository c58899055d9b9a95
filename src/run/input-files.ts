// The files that a run reads, so that nothing that it writes destroys one by accident.
import { lstatSync, realpathSync } from "node:fs";
import { CsvuError, usageError } from "../core/diagnostics/index.js";
import { STDIN, fileOf, isPath, type Input } from "../io/input/open-source.js";
import { fileIdentity } from "../io/same-file.js";
import type { Plan, Step } from "./plan.js";
import { namedInputs } from "./table-names.js";

/** Of the options that name a file, those that name one to write. */
const OUTPUT_OPTIONS = ["combine"];

function tablesOf({ reads, inputs }: Step): readonly Input[] {
  return reads.asDatabase ? namedInputs(inputs).map(({ input }) => input) : inputs;
}

/** Templates, schemas, journals and further tables, also in the form `NAME=FILE`. */
function otherFilesOf({ command, options, args }: Step): string[] {
  const values = Object.entries(command.options ?? {}).flatMap(([key, { complete, placeholder }]) => {
    const given = [options[key]].flat().filter((value) => typeof value === "string");
    if (placeholder?.endsWith("=FILE")) return given.map((pair) => pair.slice(pair.indexOf("=") + 1));
    return complete === "file" && !OUTPUT_OPTIONS.includes(key) ? given : [];
  });
  return command.args?.some(({ complete }) => complete === "file") ? [...args, ...values] : values;
}

function inputPaths({ steps, edited, write }: Plan): string[] {
  const inputs = [
    ...edited,
    ...(write.schema === undefined ? [] : [write.schema]),
    ...steps.flatMap((step) => [...tablesOf(step), ...otherFilesOf(step)]),
  ];
  return inputs.filter(isPath).map(fileOf);
}

function inputIdentities(plan: Plan): Set<string> {
  const stdin = plan.steps[0]!.inputs.includes(STDIN) ? [0] : [];
  return new Set([...stdin, ...inputPaths(plan)].map(fileIdentity));
}

/** Tells whether a path leads to a file that the run reads. It looks at the disk only when first asked. */
export function inputTest(plan: Plan): (path: string) => boolean {
  let identities: Set<string> | undefined;
  return (path) => (identities ??= inputIdentities(plan)).has(fileIdentity(path));
}

function refuseRepeats(edited: readonly string[]): void {
  const names = new Map<string, string>();
  for (const name of edited) {
    const identity = fileIdentity(fileOf(name));
    const earlier = names.get(identity);
    if (earlier !== undefined) {
      const message = earlier === name ? `${name} is named twice` : `${earlier} and ${name} are the same file`;
      throw usageError(message, "name it once, so that it is edited once");
    }
    names.set(identity, name);
  }
}

/** An edit that was cut off leaves its backup as a further hard link of the table, and that may be replaced. */
function isLeftoverLink(backup: string, name: string, paths: readonly string[]): boolean {
  if (fileIdentity(backup) !== fileIdentity(name) || !lstatSync(backup, { throwIfNoEntry: false })?.isFile())
    return false;
  const samePaths = paths.filter((path) => fileIdentity(path) === fileIdentity(name));
  return samePaths.every((path) => realpathSync(path) !== realpathSync(backup));
}

/** Refuses, before any file is changed, edits that would undo each other or whose backup would replace an input. */
export function checkEditedFiles(plan: Plan): void {
  const first = plan.steps[0]!;
  if (!first.reads.asDatabase) refuseRepeats(plan.edited);
  const ending = plan.write.inplaceBackupExt;
  if (ending === undefined) return;
  const isInput = inputTest(plan);
  for (const name of (first.reads.asDatabase ? tablesOf(first).filter(isPath) : plan.edited).map(fileOf)) {
    const backup = name + ending;
    if (!isInput(backup) || isLeftoverLink(backup, name, inputPaths(plan))) continue;
    const message = `the backup would replace ${backup}, which is an input`;
    throw new CsvuError(message, { code: "conflict", file: name, hint: "give -b another ending" });
  }
}
