// The scalar state machine. It splits one record in any dialect, and defines what a record means: the fast readers take
// only records on which they cannot differ from it.
import { CR, LF, type Dialect } from "./dialect.js";
import { afterLineEnd, countLineEnds, lineEndAt } from "./lines.js";

/** `more`: the record may go on after the data. `too-wide`: it has more than `maxCells`. */
export type Outcome = "record" | "more" | "unclosed" | "after-quote" | "too-wide";

/** Two ways to read a broken quoted cell: its inner quotes are text, or its opening quote is. */
type Repair = "inner-quotes" | "opening-quote";

const PLAIN = 0;
const QUOTED = 1;
const ESCAPED = 2;
const JOINED = 3;
const ESCAPED_SEPARATOR = 4;
const NUL = 0;
const SPACE = 0x20;
const TAB = 0x09;

/** Steps over NULs, with which records are padded, and byte order marks, which remain where files were joined. */
export function afterLinePadding(data: Uint8Array, at: number, to: number): number {
  for (;;) {
    if (at < to && data[at] === NUL) at++;
    else if (at + 3 <= to && data[at] === 0xef && data[at + 1] === 0xbb && data[at + 2] === 0xbf) at += 3;
    else return at;
  }
}

export class Splitter {
  count = 0;
  /** Where each cell is in the data, with its quotes but without padding. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The same ends, but after any spaces that are dropped only because they follow a closing quote. */
  readonly spacedEnds: number[] = [];
  /** Where the line end is, or the error in the quotes, and where the next record starts. */
  contentEnd = 0;
  next = 0;
  /** How many line ends the record holds, its own included. */
  lines = 0;
  /** Whether an unquoted cell holds a quote. */
  hasStrayQuote = false;
  private data: Buffer = Buffer.alloc(0);
  private readonly kinds: number[] = [];
  private joinedText = "";
  private readonly separator: Buffer;
  private readonly quote: number;
  private readonly escape: number;
  private readonly separatorEscape: number;
  private readonly escapes: RegExp;
  /** Set by `closingQuote` and `unquotedEnd`. */
  private sawEscape = false;

  constructor(
    readonly dialect: Dialect,
    private readonly maxCells: number = Infinity,
    /** NULs and byte order marks are text wherever they stand, and nothing may follow a closing quote. */
    private readonly strict: boolean = false,
  ) {
    this.separator = Buffer.from(dialect.separator);
    this.quote = dialect.quote ? dialect.quote.charCodeAt(0) : -1;
    this.escape = dialect.quote ? dialect.escape.charCodeAt(0) : -1;
    this.separatorEscape = dialect.separatorEscape?.charCodeAt(0) ?? -1;
    const [quote, escape] = [this.quote, this.escape].map(
      (code) => `\\x${(code & 0xff).toString(16).padStart(2, "0")}`,
    );
    this.escapes = new RegExp(`${escape}([${quote}${escape}])|${quote}(${quote})`, "g");
  }

  /** Splits the record at `from`. Unless `atEnd`, `to` must not separate a CR from its LF. */
  split(data: Buffer, from: number, to: number, atEnd: boolean, repair?: Repair): Outcome {
    const { quote, separator, strict } = this;
    const { padded, trim } = this.dialect;
    this.data = data;
    this.count = this.lines = 0;
    this.hasStrayQuote = false;
    if (!strict) from = afterLinePadding(data, from, to);
    for (let at = from; ; at += separator.length) {
      if (this.count === this.maxCells) return "too-wide";
      if (trim) at = this.skipSpace(at, to);
      else if (padded && at > from && at < to && data[at] === SPACE) at++;
      const start = at;
      let end = -1;
      let spacedEnd = -1;
      if (at < to && data[at] === quote) {
        const closing = this.closingQuote(at + 1, to, repair === "inner-quotes");
        if (closing >= 0) at = trim || !strict ? this.skipSpace(closing + 1, to) : closing + 1;
        const afterSpaces = at;
        if (closing >= 0 && !strict) at = this.skipLastNuls(at, to);
        if (!atEnd && (closing < 0 || this.mayBeCutSeparator(at, to))) return "more";
        if (closing >= 0 && this.isBorder(at, to)) {
          end = closing + 1;
          if (!trim) spacedEnd = afterSpaces;
        } else if (repair === "opening-quote") at = start;
        else {
          this.contentEnd = closing < 0 ? to : at;
          return closing < 0 ? "unclosed" : "after-quote";
        }
      }
      if (end >= 0) {
        this.kinds[this.count] = this.sawEscape ? ESCAPED : QUOTED;
        this.lines += countLineEnds(data, start, end);
      } else {
        end = at = this.unquotedEnd(at, to);
        while (end > start && data[end - 1] === NUL && !strict && this.isLineEnd(at, to)) end--;
        while (trim && end > start && (data[end - 1] === SPACE || data[end - 1] === TAB)) end--;
        this.kinds[this.count] = this.sawEscape ? ESCAPED_SEPARATOR : PLAIN;
      }
      this.spacedEnds[this.count] = Math.max(end, spacedEnd);
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
      if (at >= to && !atEnd) return "more";
      if (this.isLineEnd(at, to)) {
        this.contentEnd = at;
        this.next = afterLineEnd(data, at, to);
        if (at < to) this.lines++;
        return "record";
      }
    }
  }

  /** Splits a record that has a broken quote, in the way that gives it `width` cells if one does. */
  splitBroken(data: Buffer, from: number, to: number, atEnd: boolean, width: number | undefined): Outcome {
    // The first attempt is limited to one line, so that a quote that was never closed cannot swallow the records after
    // it.
    const lineEnd = lineEndAt(data, from, to);
    if (lineEnd === to && !atEnd) return "more";
    const outcome = this.split(data, from, afterLineEnd(data, lineEnd, to), true, "inner-quotes");
    if (outcome === "record" && this.count === (width ?? this.count)) return outcome;
    return this.split(data, from, to, atEnd, "opening-quote");
  }

  /** Makes the cells from `index` on into one, with their separators. */
  joinFrom(index: number): void {
    const texts = Array.from({ length: this.filled - index }, (_, offset) => this.text(index + offset));
    this.joinedText = texts.join(this.dialect.separator + (this.dialect.padded ? " " : ""));
    this.ends[index] = this.ends[this.filled - 1]!;
    this.spacedEnds[index] = this.spacedEnds[this.filled - 1]!;
    this.kinds[index] = JOINED;
    this.count = index + 1;
  }

  isQuoted(index: number): boolean {
    return this.kinds[index] === QUOTED || this.kinds[index] === ESCAPED;
  }

  /** Whether the data holds the value unescaped, from `valueStart` to `valueEnd`. */
  isVerbatim(index: number): boolean {
    return this.kinds[index]! <= QUOTED;
  }

  valueStart(index: number): number {
    return this.starts[index]! + this.quoteLength(index);
  }

  valueEnd(index: number): number {
    return this.ends[index]! - this.quoteLength(index);
  }

  text(index: number): string {
    if (this.kinds[index] === JOINED) return this.joinedText;
    if (this.kinds[index] === ESCAPED_SEPARATOR) return this.withoutSeparatorEscapes(index);
    const text = this.data.toString("utf8", this.valueStart(index), this.valueEnd(index));
    return this.kinds[index] === ESCAPED ? text.replace(this.escapes, "$1$2") : text;
  }

  /** The number of cells, not counting the empty ones at the end. */
  get filled(): number {
    let count = this.count;
    while (count > 0 && this.valueStart(count - 1) === this.valueEnd(count - 1)) count--;
    return count;
  }

  /** Whether the record is an empty line, or one of only spaces and tabs. */
  get isBlank(): boolean {
    return this.count === 1 && this.skipSpace(this.starts[0]!, this.ends[0]!) === this.ends[0];
  }

  /** Whether the record is nothing but separators. */
  get isBare(): boolean {
    if (this.count === 1) return false;
    for (let index = 0; index < this.count; index++) if (this.starts[index] !== this.ends[index]) return false;
    return true;
  }

  private quoteLength(index: number): number {
    return this.kinds[index] === PLAIN || this.kinds[index] === ESCAPED_SEPARATOR ? 0 : 1;
  }

  private unquotedEnd(start: number, to: number): number {
    const { data, quote, separatorEscape } = this;
    const firstOfSeparator = this.separator[0]!;
    this.sawEscape = false;
    let at = start;
    for (; at < to; at++) {
      const byte = data[at]!;
      if (byte === LF || byte === CR) break;
      if (byte === quote) this.hasStrayQuote = true;
      if (byte !== firstOfSeparator || !this.isSeparator(at, to)) continue;
      if (data[at - 1] !== separatorEscape) break;
      const escapes = this.escapesBefore(at, start);
      this.sawEscape ||= escapes > 0;
      if (escapes % 2 === 0) break;
      at += this.separator.length - 1;
    }
    return at;
  }

  private escapesBefore(at: number, start: number): number {
    let count = 0;
    while (at - count > start && this.data[at - count - 1] === this.separatorEscape) count++;
    return count;
  }

  /** Outside quotes, only the escapes right before a separator are escapes, so `\\server\share` loses nothing. */
  private withoutSeparatorEscapes(index: number): string {
    const { data, separator } = this;
    const end = this.ends[index]!;
    let text = "";
    for (let from = this.starts[index]!, at = from; ; at++) {
      const isSeparator = this.isSeparator(at, at < end || index < this.count - 1 ? data.length : end);
      if (!isSeparator && at < end) continue;
      text += data.toString("utf8", from, at - (isSeparator ? Math.ceil(this.escapesBefore(at, from) / 2) : 0));
      if (at >= end) return text;
      from = at;
      at += separator.length - 1;
    }
  }

  /** -1 if there is none. An escape before anything but a quote or an escape is text, so `C:\new` loses nothing. */
  private closingQuote(at: number, to: number, onlyAtBorder: boolean): number {
    const { data, quote, escape } = this;
    this.sawEscape = false;
    for (; at < to; at++) {
      const byte = data[at]!;
      if (byte !== quote && byte !== escape) continue;
      const following = at + 1 < to ? data[at + 1] : -1;
      const isEscape = following === quote || (byte !== quote && following === escape);
      if (isEscape && !(onlyAtBorder && this.isBorder(at + 2, to))) {
        this.sawEscape = true;
        at++;
      } else if (byte === quote && (!onlyAtBorder || this.isBorder(at + 1, to))) {
        return at;
      }
    }
    return -1;
  }

  private skipSpace(at: number, to: number): number {
    const { data } = this;
    while (at < to && (data[at] === SPACE || data[at] === TAB) && !this.isSeparator(at, to)) at++;
    return at;
  }

  /** Steps over NULs if the line ends with them. */
  private skipLastNuls(at: number, to: number): number {
    let end = at;
    while (end < to && this.data[end] === NUL) end++;
    return this.isLineEnd(end, to) ? end : at;
  }

  private isLineEnd(at: number, to: number): boolean {
    return at >= to || this.data[at] === LF || this.data[at] === CR;
  }

  private isBorder(at: number, to: number): boolean {
    return this.isLineEnd(at, to) || this.isSeparator(at, to);
  }

  private mayBeCutSeparator(at: number, to: number): boolean {
    return at + this.separator.length > to && (at >= to || !this.isLineEnd(at, to));
  }

  private isSeparator(at: number, to: number): boolean {
    const { data, separator } = this;
    if (at + separator.length > to) return false;
    for (let index = 0; index < separator.length; index++) if (data[at + index] !== separator[index]) return false;
    return true;
  }
}
