import { CsvuError } from "../../../../core/diagnostics/index.js";
import type { Sheet } from "../workbook.js";

const REMEDY = "make this change in a spreadsheet program, or write the table to a new file with -o";

/** The error for a change of shape that would break the workbook. */
export function refusal({ parts }: Sheet, cause: string, hint = REMEDY): CsvuError {
  return new CsvuError(`the workbook is unchanged, because ${cause}`, {
    code: "conflict",
    file: parts.setup.name,
    hint,
  });
}
