// Converts a program's steps to the runner's plan.
import { didYouMean, quoted, usageError } from "../core/diagnostics/index.js";
import type { Command, Options } from "../core/table/index.js";
import { STDIN } from "../io/input/open-source.js";
import { SHARED_OPTIONS, inputNames, neededArgs, planRun, type Plan, type StepRequest } from "../run/plan.js";
import { wrapPlugin } from "../run/plugins/wrap-plugin.js";
import { expandShorthand } from "../run/shorthand.js";
import { withOutputStep } from "../run/output-step.js";
import { BUILT_IN_NAMES, builtInCommand } from "./built-in.js";
import { givenOptions } from "./options.js";

/** The shared flags, except these and the pager. */
export function sharedOptionsWithout(...keys: readonly string[]): Options {
  return Object.fromEntries(Object.entries(SHARED_OPTIONS).filter(([key]) => ![...keys, "pageResult"].includes(key)));
}

async function commandOf(name: unknown): Promise<Command> {
  if (typeof name !== "string") return wrapPlugin(name);
  const command = await builtInCommand(name);
  if (command) return command;
  throw usageError(`there is no command ${quoted(name)}`, didYouMean(name, BUILT_IN_NAMES) ?? "csvu --help lists them");
}

/** `input` is given only for the first step. */
async function requestOf(step: unknown, shared: Options, input: string | undefined): Promise<StepRequest> {
  if (!Array.isArray(step) || step.length > 2)
    throw usageError("a step is not [name, options]", 'write the steps as in [["head", { numRows: 5 }]]');
  const [name, options = {}] = step as [unknown, { args?: unknown }?];
  const command = await commandOf(name);
  const given = givenOptions({ ...shared, ...command.options }, options, ["args"]);
  const { args = [] } = options;
  if (!Array.isArray(args) || !args.every((arg) => typeof arg === "string"))
    throw usageError(`the args of ${command.name} are not an array of strings`, "give one string for each argument");

  // Where an argument is missing, the input must not be mistaken for it.
  const positionals: string[] = [...args];
  const at = neededArgs(command, given).length;
  const isPlaced = input === STDIN && args.includes(STDIN, at);
  if (input !== undefined && !isPlaced && at <= args.length && inputNames(command).length > 0)
    positionals.splice(at, 0, input);
  const request = { command, given, positionals };
  return args.length > 0 ? expandShorthand(request) : request;
}

/** `shared` declares the flags that a step may have beside its own. `given` holds those for the whole run. */
export async function planSteps(
  steps: unknown,
  input: string,
  shared: Options,
  given: Record<string, unknown>,
): Promise<Plan> {
  if (!Array.isArray(steps) || steps.length === 0)
    throw usageError("there are no steps", 'give a list of them, as in [["convert"]]');
  const requests: StepRequest[] = [];
  for (const step of steps) requests.push(await requestOf(step, shared, requests.length === 0 ? input : undefined));
  // The format is given to the last step, where it may turn into a further one.
  const { to, ...forAll } = given;
  const last = requests.at(-1)!;
  if (to !== "table" || last.given.to !== undefined)
    return planRun(await withOutputStep(requests, commandOf, given), given);
  return planRun(await withOutputStep(requests.with(-1, { ...last, given: { ...last.given, to } }), commandOf), forAll);
}
