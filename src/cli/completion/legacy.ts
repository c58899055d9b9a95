import { loadCommand } from "../catalog.js";
import { legacyCommandName } from "../legacy/names.js";
import { stepOf, type TypedStep } from "./steps.js";

/** The step that a program of this name begins with, if it is a legacy name. */
export async function legacyStep(programName: string): Promise<TypedStep | undefined> {
  const name = legacyCommandName(programName);
  return name === undefined ? undefined : stepOf(await loadCommand(name));
}
