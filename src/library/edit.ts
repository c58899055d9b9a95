import { usageError } from "../core/diagnostics/index.js";
import type { CommonOptions, InputOptions, OutputOptions } from "../generated/option-types.js";
import { isPath } from "../io/input/open-source.js";
import { DISCARD } from "../io/output/byte-sink.js";
import { planRun, type Plan } from "../run/plan.js";
import { givenOptions } from "./options.js";
import { RecordChange } from "./record-change.js";
import type { StepName, Steps } from "./step-types.js";
import { planSteps, sharedOptionsWithout } from "./steps.js";
import { runOnWorker } from "./worker/run-client.js";

export interface EditOptions extends CommonOptions, InputOptions, OutputOptions {
  /** Keep the old file under its name plus this. */
  inplaceBackupExt?: string;
  /** Write nothing, and only return whether the file would change. */
  dryRun?: boolean;
  /** Throw and write nothing unless the edit touches this many rows: `1`, `"0-5"` or `"1-"`. */
  expect?: number | string;
}

async function runEdit(plan: Plan, { onNote }: EditOptions): Promise<boolean> {
  if (plan.edited.length > 1) throw usageError("the first step has too many args", "call edit once for each file");
  // Stdout gets only the rows that `sql` returns besides its changes, or the diff of a dry run.
  return (await runOnWorker(plan, { stdout: () => DISCARD }, onNote)).changed;
}

/** Runs commands on a file in place, under its lock. Returns whether the file changed. */
export function edit<const Names extends readonly StepName[]>(
  path: string,
  steps: Steps<Names>,
  options?: EditOptions,
): Promise<boolean>;
/** Lets `change` alter the array of records or its objects, under the file's lock. Returns whether the file changed. */
export function edit<Fields extends object = Record<string, string>>(
  path: string,
  change: (records: Fields[]) => unknown,
  options?: EditOptions,
): Promise<boolean>;
export async function edit(path: string, how: unknown, options: EditOptions = {}): Promise<boolean> {
  if (typeof path !== "string" || path === "") throw usageError("edit needs the path of a file", "give it as a string");
  const file = isPath(path) ? path : `./${path}`;
  const shared = sharedOptionsWithout("inplace", "outputFilename");
  const given = { ...givenOptions(shared, options), inplace: true };
  if (typeof how !== "function") return runEdit(await planSteps(how, file, shared, given), options);

  const command = new RecordChange(how as (records: object[]) => unknown);
  const changed = await runEdit(planRun([{ command, given: {}, positionals: [file] }], given), options);
  await command.handleEmptyFile(file);
  return changed;
}
