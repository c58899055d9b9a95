// The shared flags as a program gives them. They are spelled out, so that the public types hold nothing internal.

export interface CommonOptions {
  /** Gets each note and warning. Without it they are dropped. */
  onNote?: (text: string) => void;
  /** Rows held past this go to the temporary folder: bytes, or as in `"64M"`. */
  memory?: number | string;
  threads?: number;
  quiet?: boolean;
}

/** The reading flags. What is not given is detected. */
export interface InputOptions {
  /** The format, such as `"jsonl"`. By default that of the extension, else CSV. */
  from?: string;
  sepChar?: string;
  inputSepChar?: string;
  quoteChar?: string;
  inputQuoteChar?: string;
  escapeChar?: string;
  inputEscapeChar?: string;
  tsv?: boolean;
  inputTsv?: boolean;
  /** The first line is data. */
  noHeader?: boolean;
  noInputHeader?: boolean;
  /** Names end in a type, as in `age:int`. */
  typedHeader?: boolean;
  names?: string;
  marks?: string;
  widths?: string;
  null?: string;
  sheet?: string | number;
  jsonPath?: string;
  jsonKey?: string;
  encoding?: string;
  skipLines?: number;
  inputSkipNumLines?: number;
  inputSkipUntilPattern?: string;
  inputSkipBeforeNumDataRows?: number;
  inputSkipFileAfterNumDataRows?: number;
  skipFooter?: number;
  commentChar?: string;
  trim?: boolean;
  keepEmptyRows?: boolean;
  decimalMark?: "." | ",";
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** RFC 4180 in UTF-8: no detection, no repair, no skipped row. */
  strict?: boolean;
  /** Repair broken records with a warning, instead of failing. */
  lenient?: boolean;
  maxRecordSize?: number | string;
  maxFields?: number;
}

/** The writing flags, less those that say where the result goes. */
export interface OutputOptions {
  /** The format, such as `"jsonl"`. By default that of the extension, else CSV. */
  to?: string;
  format?: string;
  json?: boolean;
  nest?: boolean;
  outputJsonKey?: string;
  table?: string;
  outputComment?: string;
  outputSheet?: string;
  outputSepChar?: string;
  outputQuoteChar?: string;
  outputEscapeChar?: string;
  outputTsv?: boolean;
  outputHeader?: boolean;
  noOutputHeader?: boolean;
  outputAlwaysQuote?: boolean;
  outputQuoteEmpty?: boolean;
  outputFewestQuotes?: boolean;
  outputCrlf?: boolean;
  outputBom?: boolean;
  outputEncoding?: string;
  /** Put `'` before text that a spreadsheet would run as a formula. */
  escapeFormulas?: boolean;
  noEscapeFormulas?: boolean;
  outputExcel?: boolean;
  /** Replace output files that exist. */
  overwrite?: boolean;
}

/** The styles of `rename --case`. */
export type NameStyle = "snake" | "kebab" | "camel" | "pascal" | "title" | "upper";
