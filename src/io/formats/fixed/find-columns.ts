// Finds the columns of aligned text: they are divided where every line is blank.
import type { Ruler } from "../../../support/terminal/index.js";

const WORD = /[^ \t]+/g;

export type Measure = (text: string) => number;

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

  see(line: string): void {
    eachWord(line, this.measure, (from, to) => {
      if (to > this.filled.length) {
        const grown = new Uint8Array(2 * to);
        grown.set(this.filled);
        this.filled = grown;
      }
      this.filled.fill(1, from, to);
    });
  }

  /** A piece that has no text in `header` joins the one on its left. */
  findStarts(header: string | undefined): void {
    const { filled } = this;
    this.starts = [...filled.keys()].filter((at) => filled[at] === 1 && filled[at - 1] !== 1);
    if (header === undefined) return;
    const names = this.split(header);
    this.starts = this.starts.filter((_, index) => index === 0 || names[index] !== "");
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

  see(line: string): void {
    for (const columns of this.candidates) columns.see(line);
  }

  /** Returns a function that splits a line. */
  finish(header: string | undefined): (line: string) => string[] {
    for (const columns of this.candidates) columns.findStarts(header);
    const [byCells, byCharacters] = this.candidates;
    const best = byCharacters.count > byCells.count ? byCharacters : byCells;
    return (line) => best.split(line);
  }
}
