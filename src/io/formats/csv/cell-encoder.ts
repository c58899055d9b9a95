import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import type { WriteOptions } from "../../options.js";
import { CONFLICT_MARKER } from "../conflict-marker.js";
import { isSimpleDialect, type Dialect } from "./dialect.js";

type Quoting = Pick<WriteOptions, "outputAlwaysQuote" | "outputQuoteEmpty">;

/** Writes single cells in any dialect. The kernel does the same for whole rows in the simple ones. */
export class CellEncoder {
  private constructor(
    readonly dialect: Dialect,
    private readonly quoting: Quoting,
    private readonly enclose: (text: string) => string,
  ) {}

  static async for(dialect: Dialect, quoting: Quoting): Promise<CellEncoder> {
    const { separator, quote, escape } = dialect;
    if (isSimpleDialect(dialect) || !quote) {
      return new CellEncoder(dialect, quoting, (text) => quote + text.split(quote).join(quote + quote) + quote);
    }
    const { stringify } = await import("csv-stringify/sync");
    const settings = { delimiter: separator, quote, escape, quoted: true, quoted_empty: true, eof: false };
    return new CellEncoder(dialect, quoting, (text) => stringify([[text]], settings));
  }

  /** Whether a cell that is alone in its record would be read back as a blank line, or as several cells. */
  static isAmbiguousAlone(text: string): boolean {
    return /^ *$|[,;\t|]/.test(text);
  }

  /** Whether a cell in this place would lose its start or its end, as the padding of a line. */
  static looksLikePadding(text: string, index: number, width: number): boolean {
    return (index === 0 && /^[\0\ufeff]/.test(text)) || (index === width - 1 && text.endsWith("\0"));
  }

  /** Whether the record needs quotes around its first cell to be read back as a row of these cells. */
  static isAmbiguousRecord(cells: readonly string[]): boolean {
    if (cells[0]?.startsWith(CONFLICT_MARKER)) return true;
    return cells.length === 1 ? CellEncoder.isAmbiguousAlone(cells[0]!) : cells.every((cell) => cell === "");
  }

  /** `quoteAnyway` has no effect in a dialect without quotes. */
  encode(text: string, quoteAnyway = false): string {
    const { separator, quote, separatorEscape } = this.dialect;
    // With `::`, a `:` at the end of a cell would be read as part of the separator.
    const breaksRecord = (text + separator).indexOf(separator) < text.length || /[\r\n]/.test(text);
    if (quote) {
      const { outputAlwaysQuote, outputQuoteEmpty } = this.quoting;
      const isAsked = quoteAnyway || outputAlwaysQuote || (outputQuoteEmpty && text === "");
      const escapesSeparator = separatorEscape !== undefined && text.endsWith(separatorEscape);
      return isAsked || escapesSeparator || breaksRecord || text.includes(quote) ? this.enclose(text) : text;
    }
    if (!breaksRecord) return text;
    const hint = `give --output-quote-char '"', or replace the character first`;
    throw new CsvuError(`${quoted(text)} holds the separator or a line end, which cannot be written without quotes`, {
      hint,
    });
  }
}
