import { SEPARATORS } from "../formats/csv/detect-dialect.js";
import { givenInputDialect } from "../formats/csv/dialect.js";
import type { CsvSetup, Layout } from "../formats/csv/layout.js";
import type { ReadOptions, WriteOptions } from "../options.js";
import type { Draft } from "./read-back.js";

/**
 * The options with which an edited file is read next: those of the edit, brought up to date. A user who asks for a
 * dialect that is never detected will have to name it on reading, too.
 */
export function nextReadOptions(
  { options: read, format }: CsvSetup,
  write: WriteOptions,
  old: Layout,
  draft: Draft,
  hasHeader: boolean,
): ReadOptions {
  const given = givenInputDialect(read, format);
  const { separator, quote, escape } = draft.dialect;
  const isUndetectable = separator !== old.dialect.separator && !SEPARATORS.includes(separator);
  const namesQuote = (given.quote ?? write.outputQuoteChar) !== undefined || write.outputTsv;
  const namesEscape = (given.escape ?? write.outputEscapeChar) !== undefined;
  const countsLines = read.inputSkipUntilPattern !== undefined || (old.hasHeader && !hasHeader);
  return {
    ...read,
    inputTsv: false,
    inputSepChar: given.separator !== undefined || read.strict || isUndetectable ? separator : undefined,
    inputQuoteChar: namesQuote ? quote : undefined,
    inputEscapeChar: namesEscape ? escape : undefined,
    encoding: write.outputEncoding === undefined ? read.encoding : draft.encoding.codec.name,
    // A file that showed by itself that it has no header must go on showing it.
    noInputHeader: !hasHeader && (old.hasHeader || read.noInputHeader),
    inputHeader: hasHeader && (read.inputHeader || read.inputSkipUntilPattern !== undefined),
    headerRows: hasHeader ? read.headerRows : undefined,
    inputSkipUntilPattern: undefined,
    skipLines: countsLines ? draft.skippedLines : read.skipLines,
  };
}
