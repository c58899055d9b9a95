// Measures the first records under one dialect. Detection works from these measurements.
import type { Dialect } from "./dialect.js";
import { afterLineEnd, lineEndAt } from "./lines.js";
import { Splitter } from "./splitter.js";

const SPACE = 0x20;

export interface Window {
  readonly data: Buffer;
  /** Whether the input ends with it. */
  readonly atEnd: boolean;
  readonly comment: Buffer | undefined;
}

export interface Shape {
  /** The record's offset in the window, and the number of lines above it. */
  readonly start: number;
  readonly linesAbove: number;
  readonly afterBlank: boolean;
  /** Whether the window ends before the record does. */
  readonly isCut?: boolean;
  readonly width: number;
  /** The width without the empty cells at the end. */
  readonly filled: number;
  readonly quoteError: "unclosed" | "after-quote" | undefined;
  readonly hasStrayQuote: boolean;
  /** Whether a space follows the first separator. */
  readonly startsSpaced: boolean;
  /** `padded` if every separator has a space, or the line end, after it; `quoted` if the rest have a quote. */
  readonly spacing: "padded" | "quoted" | "tight";
}

export function startsWith(data: Buffer, at: number, to: number, prefix: Buffer | undefined): boolean {
  if (prefix === undefined || at + prefix.length > to || (prefix.length > 0 && data[at] !== prefix[0])) return false;
  return prefix.compare(data, at, at + prefix.length) === 0;
}

export class Survey {
  /** Without comments and records that hold nothing. */
  readonly shapes: Shape[] = [];
  private readonly splitter: Splitter;

  constructor(
    private readonly window: Window,
    readonly dialect: Dialect,
    maxRecords: number = Infinity,
  ) {
    const { data, atEnd, comment } = window;
    const splitter = (this.splitter = new Splitter(dialect));
    const separatorLength = Buffer.byteLength(dialect.separator);
    let afterBlank = false;
    for (let start = 0, linesAbove = 0; start < data.length && this.shapes.length < maxRecords;) {
      if (startsWith(data, start, data.length, comment)) {
        start = afterLineEnd(data, lineEndAt(data, start, data.length), data.length);
        linesAbove++;
        continue;
      }
      const outcome = splitter.split(data, start, data.length, atEnd);
      // A first record that is longer than the window is judged by its start.
      if (outcome === "more" && this.shapes.length > 0) break;
      if (outcome !== "record") splitter.split(data, start, data.length, true, "opening-quote");
      const isEmpty = splitter.isBlank || splitter.isBare;
      if (!isEmpty) {
        const { count: width, filled, hasStrayQuote } = splitter;
        const quoteError = outcome === "unclosed" || outcome === "after-quote" ? outcome : undefined;
        this.shapes.push({
          start,
          linesAbove,
          afterBlank,
          isCut: outcome === "more",
          width,
          filled,
          quoteError,
          hasStrayQuote,
          startsSpaced: width > 1 && data[splitter.spacedEnds[0]! + separatorLength] === SPACE,
          spacing: this.spacing(),
        });
      }
      afterBlank = isEmpty;
      linesAbove += splitter.lines;
      start = splitter.next;
    }
  }

  /** A record's cells. `unquoted` leaves out those in quotes. */
  cells(shape: Shape, unquoted = false): string[] {
    const { splitter } = this;
    splitter.split(this.window.data, shape.start, this.window.data.length, true, "opening-quote");
    const cells: string[] = [];
    for (let index = 0; index < splitter.count; index++) {
      if (!unquoted || !splitter.isQuoted(index)) cells.push(splitter.text(index));
    }
    return cells;
  }

  private spacing(): Shape["spacing"] {
    const { starts, spacedEnds, count, contentEnd } = this.splitter;
    const length = Buffer.byteLength(this.dialect.separator);
    let spacing: Shape["spacing"] = "padded";
    for (let index = 1; index < count; index++) {
      const afterSeparator = spacedEnds[index - 1]! + length;
      if (starts[index] !== afterSeparator || afterSeparator === contentEnd) continue;
      if (!this.splitter.isQuoted(index)) return "tight";
      spacing = "quoted";
    }
    return spacing;
  }
}
