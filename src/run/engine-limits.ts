// Input or code can ask for more than JavaScript holds. The user can fix that, so it is not reported as a bug.
import { CsvuError, systemCode } from "../core/diagnostics/index.js";
import { HeapFullError } from "../core/kernel/index.js";

function causeOf(error: unknown): [message: string, hint: string] | undefined {
  if (error instanceof HeapFullError) return [error.message, "lower --memory, or work on fewer or smaller rows"];
  const message = error instanceof RangeError ? error.message : "";
  if (message === "Invalid string length" || systemCode(error) === "ERR_STRING_TOO_LONG")
    return ["a text passes 512 MiB, the limit for one piece of a result", "work on a part of the table at a time"];
  if (message === "Invalid array length" || /^(Map|Set) maximum size exceeded$/.test(message))
    return ["there are more values than one list can hold", "work on a part of the table at a time"];
  return undefined;
}

/** The error as a refusal, if it only says that a limit of the JavaScript engine was reached. */
export function explainLimit(error: unknown): unknown {
  const cause = causeOf(error);
  return cause ? new CsvuError(cause[0], { hint: cause[1], cause: error }) : error;
}
