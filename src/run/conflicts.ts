// Refuses shared options and steps that do not go together.
import { usageError } from "../core/diagnostics/index.js";
import { flagName } from "../core/table/index.js";
import type { ReadOptions, WriteOptions } from "../io/options.js";
import { tagWithCommand } from "./error-origin.js";
import type { Step } from "./plan.js";

export const NOT_IN_PLACE = "leave out --inplace, and write a new file with -o";

export function checkChain(steps: readonly Step[], write: WriteOptions): void {
  steps.forEach(({ command, output }, position) => {
    if (output === "text" && position < steps.length - 1) {
      throw tagWithCommand(
        usageError(`${command.name} writes no table for the next step`, "make it the last one"),
        command,
      );
    }
    if (output !== "table" && write.inplace) {
      throw tagWithCommand(usageError("--inplace would replace the table with a report on it", NOT_IN_PLACE), command);
    }
  });
}

/** The rows that these options leave out would be lost from the file. */
export function checkWholeInput(read: ReadOptions): void {
  for (const key of ["inputSkipBeforeNumDataRows", "inputSkipFileAfterNumDataRows"] as const) {
    if (read[key] !== undefined)
      throw usageError(`--inplace would lose the rows that ${flagName(key)} skips`, NOT_IN_PLACE);
  }
  if (read.asShown) throw usageError("--inplace would lose the digits that --as-shown hides", "leave out --as-shown");
}

/** Other commands take every empty cell for missing, and would not keep the difference. */
export function checkNull(steps: readonly Step[], read: ReadOptions): void {
  const other = steps.find(({ command }) => command.name !== "convert" && command.name !== "sql");
  if (read.null === undefined || !other) return;
  throw tagWithCommand(
    usageError("--null applies only to convert and sql", "run convert --null before or after this command"),
    other.command,
  );
}

export function checkSourceField({ command, stacks, reads }: Step, read: ReadOptions, write: WriteOptions): void {
  if (read.sourceField === undefined) return;
  if (write.inplace) throw usageError("--source-field does not apply in place", NOT_IN_PLACE);
  if (stacks && !reads.apart) return;
  throw usageError(`${command.name} takes no --source-field`, "add the field first, with csvu concat --source-field");
}

export function checkComment(write: WriteOptions): void {
  if (write.outputComment !== undefined && write.inplace)
    throw usageError("--output-comment cannot be added in place", NOT_IN_PLACE);
}
