// Reading options that only some formats can honour. One that no input honours is refused, not ignored.
import { flagName, usageError } from "../table/index.js";
import { READABLE_FORMATS, findFormat } from "./formats.js";
import type { ReadOptions } from "./options.js";

const FORMAT_OPTIONS = [
  "inputSepChar",
  "inputQuoteChar",
  "inputEscapeChar",
  "inputTsv",
  "noInputHeader",
  "keepEmptyRows",
  "names",
  "marks",
  "jsonPath",
  "widths",
] as const;

export type FormatOption = (typeof FORMAT_OPTIONS)[number];

/** `formats` are those of a run's inputs, which share the options. */
export function checkFormatOptions(options: ReadOptions, formats: readonly string[]): void {
  if (options.commentChar === "")
    throw usageError("--comment-char is empty", "give the character that starts a comment");
  // A format that cannot be read has an error of its own.
  if (formats.length === 0 || !formats.every((name) => findFormat(name)?.read)) return;
  for (const key of FORMAT_OPTIONS) {
    const honours = (name: string): boolean => findFormat(name)?.honours?.includes(key) ?? false;
    if (options[key] === undefined || options[key] === false || formats.some(honours)) continue;
    throw usageError(
      `${flagName(key)} does not apply to the format ${[...new Set(formats)].join(" or ")}`,
      `leave it out, or give --from with one of ${READABLE_FORMATS.filter(honours).join(", ")}`,
    );
  }
}
