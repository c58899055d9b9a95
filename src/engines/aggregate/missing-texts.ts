import type { Reading } from "../../core/table/index.js";

export function isTextReading({ kind, isUniform }: Reading): boolean {
  return kind === "text" || !isUniform;
}

/** Whether `NA` is missing under the sampled reading, but would be a word if a later cell made the column text. */
export function mayBecomeText(reading: Reading): boolean {
  return !isTextReading(reading) && !reading.isDeclared && !reading.missing;
}

/** Whether a cell that is not empty can be missing. */
export function hasMissingTexts(reading: Reading): boolean {
  return !isTextReading(reading) || reading.missing !== undefined;
}
