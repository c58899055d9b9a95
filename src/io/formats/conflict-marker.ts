// Git marks an unresolved merge in the file itself. Read as data, both sides of it would be rows.
import { CsvuError, type Place } from "../../core/diagnostics/index.js";

/** Mirrored in the kernel's `bytes.ts`. */
export const CONFLICT_MARKER = "<<<<<<< ";
export const CONFLICT_BYTES = Buffer.from(CONFLICT_MARKER);

export function conflictError({ file, line }: Place): CsvuError {
  return new CsvuError("this line is git's marker of a merge conflict", {
    code: "parse",
    file,
    line,
    hint: "resolve the conflict first; in CSV, a cell that starts this way needs quotes",
  });
}
