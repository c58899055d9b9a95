// Finds the columns of aligned text: they are divided where every line is blank.
import type { Ruler } from "../../../support/terminal/index.js";

const WORD = /[^ \t]+/g;

export type Measure = (text: string) => number;

/** Gives a piece of a line for each column, with the blanks round its text. */
export type Split = (line: string) => string[];

/** The marks of a position that has text in the header, and in a row. */
const [NAME, CELL] = [1, 2];

/** Whether two words read as one name, as `Mounted on` does. */
export function continuesName(first: string, second: string): boolean {
  return /^\p{Lu}\p{Ll}/u.test(first) && /^\p{Ll}/u.test(second);
}

/** Calls `see` with each run of text between blanks: its start and end columns, and its index in the string. */
function eachWord(line: string, measure: Measure, see: (from: number, to: number, index: number) => void): void {
  let shift = 0;
  for (const { 0: word, index } of line.matchAll(WORD)) {
    const width = measure(word);
    see(index + shift, index + shift + Math.max(1, width), index);
    shift += width - word.length;
  }
}

/** The columns of the lines so far, under one way of measuring text. */
class Columns {
  private filled = new Uint8Array(256);
  private starts: number[] = [];

  constructor(private readonly measure: Measure) {}

  get count(): number {
    return this.starts.length;
  }

  see(line: string, mark: number): void {
    eachWord(line, this.measure, (from, to) => {
      if (to > this.filled.length) {
        const grown = new Uint8Array(2 * to);
        grown.set(this.filled);
        this.filled = grown;
      }
      for (let at = from; at < to; at++) this.filled[at]! |= mark;
    });
  }

  /** A piece that has no text in `header` joins the one on its left. */
  findStarts(header: string | undefined): void {
    const { filled } = this;
    this.starts = [...filled.keys()].filter((at) => filled[at] && !filled[at - 1]);
    if (header === undefined) return;
    const names = this.split(header);
    this.starts = this.starts.filter((_, index) => index === 0 || names[index] !== "");
  }

  /**
   * Words of the header that are one space apart are one name, unless both have cells under them. Where one space also
   * parts columns, an empty column looks the same, so the words must read as one name.
   */
  joinNames(header: string): void {
    const { filled, starts } = this;
    const names = this.split(header);
    const hasCells = starts.map((start, index) =>
      filled.subarray(start, starts[index + 1]).some((mark) => mark & CELL),
    );
    const isNear = starts.map((start, index) => index > 0 && filled[start - 2]! > 0);
    const isRoomy =
      isNear.includes(false, 1) && !isNear.some((near, index) => near && hasCells[index] && hasCells[index - 1]);
    let first = 0;
    this.starts = starts.filter((start, index) => {
      const joins =
        index > 0 &&
        (filled[start - 2]! & filled[start]! & NAME) !== 0 &&
        !(hasCells[first] && hasCells[index]) &&
        (isRoomy || continuesName(names[first]!, names[index]!));
      if (joins) hasCells[first] ||= hasCells[index]!;
      else first = index;
      return !joins;
    });
  }

  /** A piece for each column, with the blanks that follow its text. */
  split(line: string): string[] {
    const { starts } = this;
    const cuts = [0];
    eachWord(line, this.measure, (from, _, index) => {
      while (from >= (starts[cuts.length] ?? Infinity)) cuts.push(index);
    });
    return starts.map((_, index) => line.slice(cuts[index] ?? line.length, cuts[index + 1]));
  }
}

/** Some programs pad to terminal cells and others to characters. The measure that finds more columns is used. */
export class ColumnFinder {
  private readonly candidates: readonly [Columns, Columns];

  constructor(ruler: Ruler) {
    this.candidates = [new Columns((text) => ruler.width(text)), new Columns((text) => [...text].length)];
  }

  see(line: string, isHeader: boolean): void {
    for (const columns of this.candidates) columns.see(line, isHeader ? NAME : CELL);
  }

  finish(header: string | undefined): Split {
    for (const columns of this.candidates) columns.findStarts(header);
    const [byCells, byCharacters] = this.candidates;
    const best = byCharacters.count > byCells.count ? byCharacters : byCells;
    if (header !== undefined) best.joinNames(header);
    return (line) => best.split(line);
  }
}
