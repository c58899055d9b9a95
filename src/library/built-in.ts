// Finds and loads a built-in command by its name.
import type { Command } from "../core/table/index.js";
import { STEPS } from "../generated/steps.js";
import { calledAs } from "../run/shorthand.js";

export const BUILT_IN_NAMES = STEPS.flatMap(({ names }) => names);

export async function builtInCommand(name: string): Promise<Command | undefined> {
  const step = STEPS.find(({ names }) => names.includes(name));
  return step && calledAs((await step.load()).default, name);
}
