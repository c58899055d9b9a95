// The separator, quote and escape of delimited text, and the options that set them.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import type { ReadOptions, WriteOptions } from "../../options.js";

export interface Dialect {
  readonly separator: string;
  /** Empty if quotes are ordinary text. */
  readonly quote: string;
  /** The character that escapes a quote inside quotes. Usually the quote itself. */
  readonly escape: string;
  /** Makes a separator outside quotes text. Only an option sets it, since Windows paths end in backslashes too. */
  readonly separatorEscape?: string;
  /** A space follows every separator. */
  readonly padded?: boolean;
  /** Spaces and tabs around cells are dropped. */
  readonly trim?: boolean;
}

export const RFC_4180: Dialect = { separator: ",", quote: '"', escape: '"' };

export const LF = 0x0a;
export const CR = 0x0d;

/** Whether the kernel can read and write the dialect. */
export function isSimpleDialect({ separator, quote, escape, separatorEscape }: Dialect): boolean {
  return Buffer.byteLength(separator) === 1 && escape === quote && !separatorEscape;
}

function separatorOption(flag: string, given: string | undefined): string | undefined {
  if (given === "" || (given && /[\r\n]/.test(given))) {
    throw usageError(`${flag} cannot be ${quoted(given)}`, "give one or more characters, or tab");
  }
  return given === "tab" || given === "\\t" ? "\t" : given;
}

function characterOption(flag: string, given: string | undefined): string | undefined {
  if (given === undefined || /^[!-~]?$/.test(given)) return given;
  throw usageError(`${flag} cannot be ${quoted(given)}`, "give one ASCII character, or '' for none");
}

function givenDialect(
  side: string,
  format: string,
  tsv: boolean,
  given: Partial<Record<keyof Dialect, string>>,
): Partial<Dialect> {
  return {
    separator: separatorOption(`--${side}-sep-char`, given.separator) ?? (tsv || format === "tsv" ? "\t" : undefined),
    quote: characterOption(`--${side}-quote-char`, given.quote) ?? (tsv ? "" : undefined),
    escape: characterOption(`--${side}-escape-char`, given.escape),
  };
}

/** The parts of the input's dialect that options set. A name that ends in `.tsv` sets nothing. */
export function givenInputDialect(options: ReadOptions, format: string): Partial<Dialect> {
  const { inputSepChar: separator, inputQuoteChar: quote, inputEscapeChar: escape } = options;
  return givenDialect("input", options.from === format ? format : "", options.inputTsv, { separator, quote, escape });
}

export function givenOutputDialect(options: WriteOptions, format: string): Partial<Dialect> {
  const { outputSepChar: separator, outputQuoteChar: quote, outputEscapeChar: escape } = options;
  return givenDialect("output", format, options.outputTsv, { separator, quote, escape });
}

/** Fills in what is not given from `base`. */
export function completeDialect(given: Partial<Dialect>, base: Dialect = RFC_4180): Dialect {
  const separator = given.separator ?? base.separator;
  const quote = given.quote ?? base.quote;
  const escape =
    quote && (given.escape || (given.escape === undefined && base.escape !== base.quote ? base.escape : quote));
  if (quote && (separator.includes(quote) || separator.includes(escape))) {
    throw usageError(
      `the separator ${quoted(separator)} holds the quote or the escape character`,
      "choose different characters",
    );
  }
  const named = given.escape ?? base.separatorEscape;
  const separatorEscape = named && named !== quote && !separator.includes(named) ? named : undefined;
  return { ...base, separator, quote, escape, separatorEscape };
}
