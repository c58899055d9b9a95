import { CsvuError, quoted } from "../diagnostics/index.js";
import type { Field } from "./reading.js";

/** The error for using a field, if one of several inputs lacks it. */
export function lackError(field: Field | undefined): CsvuError | undefined {
  if (!field?.lack) return undefined;
  const { name, file, owner } = field.lack;
  const hint = "leave this file out, or to take its cells as empty, start with csvu concat FILE... then";
  // The message names the file too, since a template puts its own place before it.
  return new CsvuError(`no field ${quoted(name)} in ${file}, though ${owner} has it`, { code: "field", file, hint });
}
