import { usageError } from "../core/diagnostics/index.js";
import type { Plan } from "./plan.js";

/** Refuses a run whose journal would not replay to its table. */
export function checkJournaled({ steps, write, edited }: Plan): void {
  if (!write.inplace)
    throw usageError(
      "--journal records only edits in place",
      write.outputFilename === undefined ? "add --inplace" : "leave it out",
    );
  if (steps.length > 1) throw usageError("--journal cannot record a chain of steps", "run each edit on its own");
  if (edited.length > 1) throw usageError("a journal belongs to one table", "edit each file with its own --journal");
  if (write.escapeFormulas)
    throw usageError(
      "--journal cannot record the cells that are escaped as formulas",
      "leave out --escape-formulas and --output-excel, and escape a copy afterwards",
    );
}
