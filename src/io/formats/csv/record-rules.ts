// Handles records that are not ordinary rows: the limits, the errors and the repairs of --lenient.
import { CsvuError, counted, type Notes, type Place } from "../../../core/diagnostics/index.js";
import { recordSizeHint } from "../../limits.js";
import type { ReadOptions } from "../../options.js";
import { CONFLICT_BYTES, conflictError } from "../conflict-marker.js";
import type { Dialect } from "./dialect.js";
import { afterLineEnd, lineEndAt } from "./lines.js";
import { Splitter, type Outcome } from "./splitter.js";
import { startsWith } from "./survey.js";

const QUOTE_ERRORS = {
  unclosed: "a quote is never closed",
  "after-quote": "text follows a closing quote",
};
const SWALLOWED_ROWS = "a quoted cell spans lines that would each be a whole row";

/** Much tab-separated text has no quoting, so two stray quotes can join rows. Only an option rules that out. */
export function mayHaveStrayQuotes({ separator, quote }: Dialect, options: ReadOptions): boolean {
  const isSettled = options.strict || (options.inputQuoteChar ?? options.inputEscapeChar) !== undefined;
  return separator === "\t" && quote !== "" && !isSettled;
}

/** Whether a tab-separated record of `width` cells would be several rows of that width if its quotes were text. */
export function swallowsRows(record: string, width: number): boolean {
  const lines = record.split(/[\r\n]/).filter((line) => line !== "");
  return width > 1 && lines.length > 1 && lines.every((line) => line.split("\t").length === width);
}

/** Reads single records by the run's options. The reader and the in-place writer share it, so that they agree. */
export class RecordRules {
  readonly cells: Splitter;
  /** The number of fields, once known. */
  width: number | undefined;

  constructor(
    dialect: Dialect,
    private readonly options: ReadOptions,
    private readonly notes: Notes | undefined,
  ) {
    this.cells = new Splitter(dialect, options.maxFields, options.strict);
  }

  /** Splits the record at `from` into `cells`. Returns false if it needs more data. */
  read(data: Buffer, from: number, to: number, atEnd: boolean, place: Place): boolean {
    const { cells } = this;
    const { lenient, strict, maxRecordSize } = this.options;
    if (startsWith(data, from, to, CONFLICT_BYTES)) throw conflictError(place);
    // The limit is applied first, so that the answer does not depend on how much has been read.
    const end = Math.min(to, from + maxRecordSize + 2);
    const isCut = end - from === maxRecordSize + 2;
    let outcome: Outcome = cells.split(data, from, end, atEnd && !isCut);
    const isOpen = outcome === "more" && isCut && cells.split(data, from, end, true) === "unclosed";
    if (outcome === "unclosed" || outcome === "after-quote" || (isOpen && lenient)) {
      const cause = QUOTE_ERRORS[outcome === "after-quote" ? outcome : "unclosed"];
      if (!lenient) throw this.error(place, cause, this.quoteHint(data, from));
      outcome = cells.splitBroken(data, from, end, atEnd || isCut, this.width);
      if (outcome === "record") this.notes?.warn(`${cause}; the quote was read as text`, place);
    }
    if (outcome === "too-wide") {
      throw this.error(
        place,
        `a record has more than ${this.options.maxFields} cells`,
        "raise --max-fields if that is right",
      );
    }
    if (outcome === "more" ? isCut : cells.contentEnd - from > maxRecordSize) throw this.tooLong(place, isOpen);
    if (outcome === "more") return false;
    if (this.joinsRows(data, from)) {
      const hint = `give --tsv if quotes are ordinary text, or --quote-char '"' if the cell is right`;
      if (!lenient) throw this.error(place, SWALLOWED_ROWS, hint);
      this.notes?.warn(`${SWALLOWED_ROWS}; the quote was read as text`, place);
      cells.split(data, from, afterLineEnd(data, lineEndAt(data, from, end), end), true, "opening-quote");
    }
    if (strict && cells.hasStrayQuote) {
      throw this.error(
        place,
        "a quote stands inside a cell that is not quoted",
        "quote the cell, or leave out --strict",
      );
    }
    return true;
  }

  /** Accepts, repairs or refuses the record that was read, if its number of cells differs from the number of fields. */
  fitWidth(place: Place, expectedExtras: number, trailedWidth?: number): void {
    const { cells, notes } = this;
    const width = this.width!;
    if (cells.count === width) return;
    const sizes = `${counted(cells.count, "cell")} for ${counted(width, "field")}`;
    if (this.options.strict) throw this.error(place, `the record has ${sizes}`, "correct it, or leave out --strict");
    if (cells.count < width) {
      notes?.warn(`a short row (${sizes}) was padded with empty cells`, place, "short row");
    } else if (cells.filled <= width) {
      if (cells.count === trailedWidth)
        notes?.note("the rows end in empty cells with no field, which were dropped", place);
      else if (cells.count > width + expectedExtras) notes?.warn("empty cells past the last field were dropped", place);
    } else if (this.options.lenient) {
      notes?.warn(`a long row (${sizes}) has its extra cells joined to the last`, place, "long row");
      cells.joinFrom(width - 1);
    } else {
      throw this.error(place, `the record has ${sizes}`, this.longRowHint(width + expectedExtras));
    }
  }

  tooLong(place: Place, inQuotes = false): CsvuError {
    const cause = `a record is longer than ${this.options.maxRecordSize} bytes`;
    const hint = recordSizeHint(this.options.maxRecordSize);
    if (!inQuotes) return this.error(place, cause, hint);
    return this.error(
      place,
      `${cause}, or its quote is never closed`,
      `${hint}, or give --quote-char '' if quotes are text`,
    );
  }

  private joinsRows(data: Buffer, from: number): boolean {
    const { cells } = this;
    const innerLineEnds = cells.lines - (cells.next > cells.contentEnd ? 1 : 0);
    if (innerLineEnds === 0 || !mayHaveStrayQuotes(cells.dialect, this.options)) return false;
    return swallowsRows(data.toString("latin1", from, cells.contentEnd), cells.count);
  }

  private longRowHint(headerCells: number): string {
    const { cells } = this;
    if (cells.filled <= headerCells) return "the header ends in a field with no name: name it, or give --strict";
    for (let index = 0; cells.hasStrayQuote && index < cells.count; index++) {
      if (!cells.isQuoted(index) && cells.text(index).trimStart().startsWith(cells.dialect.quote)) {
        return "give --trim if spaces stand before the quotes, or --lenient";
      }
    }
    return "quote the cell that holds the separator, or give --sep-char, --skip-lines or --lenient";
  }

  /** Looks no further than the error, so that the hint does not depend on how much has been read. */
  private quoteHint(data: Buffer, from: number): string {
    const { dialect, contentEnd: errorAt } = this.cells;
    const { quote, escape } = dialect;
    const mayEscape = escape === quote && data.subarray(from, Math.min(errorAt, from + 65_536)).includes(`\\${quote}`);
    const other = mayEscape ? "--escape-char '\\' if a backslash escapes them" : "--lenient to repair it";
    return `correct the quotes, or give --quote-char '' if they are text, or ${other}`;
  }

  private error({ file, line }: Place, message: string, hint: string): CsvuError {
    return new CsvuError(message, { code: "parse", file, line, hint });
  }
}
