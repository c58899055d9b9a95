import { loadLegacy } from "../legacy/index.js";
import { stepOf, type TypedStep } from "./steps.js";

/** The step that a program of this name begins with, if it is a legacy name. */
export async function legacyStep(programName: string): Promise<TypedStep | undefined> {
  const legacy = await loadLegacy(programName);
  return legacy && stepOf(legacy.command);
}
