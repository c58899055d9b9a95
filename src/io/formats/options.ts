// Options that only some formats support. An option that no input or output supports is refused, not ignored.
import { usageError } from "../../core/diagnostics/index.js";
import { flagName } from "../../core/table/index.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import { READABLE_FORMATS, WRITABLE_FORMATS, findFormat } from "./registry.js";

const FORMAT_OPTIONS = [
  "inputSepChar",
  "inputQuoteChar",
  "inputEscapeChar",
  "inputTsv",
  "noInputHeader",
  "headerRows",
  "keepEmptyRows",
  "names",
  "marks",
  "jsonPath",
  "widths",
] as const;

export type FormatOption = (typeof FORMAT_OPTIONS)[number];

const DELIMITED = ["csv", "tsv", "hr"];
const TEXT = "text";

/** The formats that support each writing option. `TEXT` stands for all that are not binary. */
const FORMATS_BY_OPTION = {
  outputExcel: DELIMITED,
  outputSepChar: DELIMITED,
  outputQuoteChar: DELIMITED,
  outputEscapeChar: DELIMITED,
  outputTsv: DELIMITED,
  outputAlwaysQuote: DELIMITED,
  outputQuoteEmpty: DELIMITED,
  outputFewestQuotes: DELIMITED,
  outputCrlf: DELIMITED,
  outputComment: DELIMITED,
  outputHeader: [...DELIMITED, "fixed", "xlsx", "md"],
  noOutputHeader: [...DELIMITED, "fixed", "xlsx"],
  nest: ["json", "jsonl", "yaml"],
  outputJsonKey: ["json", "yaml"],
  typed: WRITABLE_FORMATS,
  noTyped: WRITABLE_FORMATS,
  table: ["sql", "sqlite"],
  createTable: ["sql"],
  sqlDialect: ["sql"],
  outputSheet: ["xlsx"],
  outputBom: TEXT,
  outputEncoding: TEXT,
  escapeFormulas: TEXT,
  noEscapeFormulas: TEXT,
} satisfies Partial<Record<keyof WriteOptions, readonly string[] | typeof TEXT>>;

export const WRITING_OPTIONS = Object.keys(FORMATS_BY_OPTION) as (keyof typeof FORMATS_BY_OPTION)[];

export function usesOption(format: string, key: keyof typeof FORMATS_BY_OPTION): boolean {
  const formats = FORMATS_BY_OPTION[key];
  return typeof formats === "string" ? !findFormat(format)?.binary : formats.includes(format);
}

/** `formats` are those of a run's inputs, which share the options. */
export function checkFormatOptions(options: ReadOptions, formats: readonly string[]): void {
  if (options.commentChar === "")
    throw usageError("--comment-char is empty", "give the character that starts a comment");
  // A format that cannot be read has an error of its own.
  if (formats.length === 0 || !formats.every((name) => findFormat(name)?.read)) return;
  for (const key of FORMAT_OPTIONS) {
    const supports = (name: string): boolean => findFormat(name)?.supportedOptions?.includes(key) ?? false;
    if (options[key] === undefined || options[key] === false || formats.some(supports)) continue;
    throw usageError(
      `${flagName(key)} does not apply to the format ${[...new Set(formats)].join(" or ")}`,
      `leave it out, or give --from with one of ${READABLE_FORMATS.filter(supports).join(", ")}`,
    );
  }
}
