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
const SPACE = 0x20;
const TAB = 0x09;

export class Splitter {
  count = 0;
  /** Where each cell is in the data, with its quotes but without padding. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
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
  private readonly escapes: RegExp;
  /** Set by `closingQuote`. */
  private sawEscape = false;

  constructor(
    readonly dialect: Dialect,
    private readonly maxCells: number = Infinity,
  ) {
    this.separator = Buffer.from(dialect.separator);
    this.quote = dialect.quote ? dialect.quote.charCodeAt(0) : -1;
    this.escape = dialect.quote ? dialect.escape.charCodeAt(0) : -1;
    const [quote, escape] = [this.quote, this.escape].map(
      (code) => `\\x${(code & 0xff).toString(16).padStart(2, "0")}`,
    );
    this.escapes = new RegExp(`${escape}([${quote}${escape}])|${quote}(${quote})`, "g");
  }

  /** Splits the record at `from`. Unless `atEnd`, `to` must not separate a CR from its LF. */
  split(data: Buffer, from: number, to: number, atEnd: boolean, repair?: Repair): Outcome {
    const { quote, separator } = this;
    const { padded, trim } = this.dialect;
    this.data = data;
    this.count = this.lines = 0;
    this.hasStrayQuote = false;
    for (let at = from; ; at += separator.length) {
      if (this.count === this.maxCells) return "too-wide";
      if (trim) at = this.skipSpace(at, to);
      else if (padded && at > from && at < to && data[at] === SPACE) at++;
      const start = at;
      let end = -1;
      if (at < to && data[at] === quote) {
        const closing = this.closingQuote(at + 1, to, repair === "inner-quotes");
        if (closing >= 0) at = trim ? this.skipSpace(closing + 1, to) : closing + 1;
        if (!atEnd && (closing < 0 || this.mayBeCutSeparator(at, to))) return "more";
        if (closing >= 0 && this.isBorder(at, to)) end = closing + 1;
        else if (repair === "opening-quote") at = start;
        else {
          this.contentEnd = closing < 0 ? to : at;
          return closing < 0 ? "unclosed" : "after-quote";
        }
      }
      if (end >= 0) {
        this.kinds[this.count] = this.sawEscape ? ESCAPED : QUOTED;
        this.lines += countLineEnds(data, start, end);
      } else {
        at = this.unquotedEnd(at, to);
        for (end = at; trim && end > start && (data[end - 1] === SPACE || data[end - 1] === TAB);) end--;
        this.kinds[this.count] = PLAIN;
      }
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
      if (at >= to && !atEnd) return "more";
      if (at >= to || data[at] === LF || data[at] === CR) {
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
    return this.starts[index]! + (this.kinds[index] === PLAIN ? 0 : 1);
  }

  valueEnd(index: number): number {
    return this.ends[index]! - (this.kinds[index] === PLAIN ? 0 : 1);
  }

  text(index: number): string {
    if (this.kinds[index] === JOINED) return this.joinedText;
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

  private unquotedEnd(at: number, to: number): number {
    const { data, quote } = this;
    const firstOfSeparator = this.separator[0]!;
    for (; at < to; at++) {
      const byte = data[at]!;
      if (byte === LF || byte === CR || (byte === firstOfSeparator && this.isSeparator(at, to))) break;
      if (byte === quote) this.hasStrayQuote = true;
    }
    return at;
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

  private isBorder(at: number, to: number): boolean {
    return at >= to || this.data[at] === LF || this.data[at] === CR || this.isSeparator(at, to);
  }

  private mayBeCutSeparator(at: number, to: number): boolean {
    return at + this.separator.length > to && (at >= to || this.data[at] === this.separator[0]);
  }

  private isSeparator(at: number, to: number): boolean {
    const { data, separator } = this;
    if (at + separator.length > to) return false;
    for (let index = 0; index < separator.length; index++) if (data[at + index] !== separator[index]) return false;
    return true;
  }
}
