// Aligned text in which a wide value pushes its neighbours aside, so that no gap runs down the whole table.
import { trimmed } from "../records/parse.js";
import { continuesName, type Split } from "./find-columns.js";

interface Word {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

export const WIDE_GAP = /\S[ \t]{2,}\S/;
const TWO_NUMBERS = /(^| )-?\d[\d.]*%? -?\d[\d.]*%?( |$)/;

function wordsOf(line: string): Word[] {
  return [...line.matchAll(/[^ \t]+/g)].map(({ 0: text, index }) => ({ text, from: index, to: index + text.length }));
}

/** Whether the two are aligned on the left or on the right. */
function sharesEdge(one: Omit<Word, "text">, other: Omit<Word, "text">): boolean {
  return one.from === other.from || one.to === other.to;
}

/** Where the text of each piece lies in its line. */
function spans(pieces: readonly string[]): Word[] {
  let end = 0;
  return pieces.map((piece) => {
    const text = trimmed(piece);
    const from = end + piece.indexOf(text);
    end += piece.length;
    return { text, from, to: from + text.length };
  });
}

/** Under a name of several words, such as `Full name`, a cell is one phrase in line with it. Columns that ran together are not. */
function runsTogether(name: Word, cell: Word): boolean {
  if (!name.text.includes(" ") || !cell.text.includes(" ")) return false;
  return WIDE_GAP.test(name.text) || WIDE_GAP.test(cell.text) || TWO_NUMBERS.test(cell.text) || !sharesEdge(name, cell);
}

/** The header's words, with those such as `Mounted on` joined from the right until there are no more than `count`. */
function namesOf(header: string, count: number): Word[] {
  const names: Word[] = [];
  const words = wordsOf(header);
  while (words.length > 0) {
    const word = words.pop()!;
    const next = names.at(-1);
    const joins =
      next?.from === word.to + 1 && words.length + names.length >= count && continuesName(word.text, next.text);
    if (joins) names[names.length - 1] = { text: header.slice(word.from, next.to), from: word.from, to: next.to };
    else names.push(word);
  }
  return names.reverse();
}

/**
 * A split at every blank, if `byGaps` runs columns together and each row has a word for each name. The last column may
 * have more words, as a command line does, if most rows stand under the names. `rows` is read up to twice.
 */
export function splitShifted(header: string, rows: () => Iterable<string>, byGaps: Split): Split | undefined {
  const merged = spans(byGaps(header));
  if (!merged.some(({ text }) => text.includes(" "))) return undefined;
  let [fewest, most, isShifted] = [Infinity, 0, false];
  for (const row of rows()) {
    const count = wordsOf(row).length;
    if (count === 0) continue;
    [fewest, most] = [Math.min(fewest, count), Math.max(most, count)];
    isShifted ||= spans(byGaps(row)).some((cell, index) => runsTogether(merged[index]!, cell));
  }
  const names = namesOf(header, fewest);
  if (!isShifted || fewest < names.length || names.length <= merged.length) return undefined;
  if (most > names.length) {
    let lead = 0;
    for (const row of rows()) {
      const words = wordsOf(row);
      if (words.length > 0) lead += names.every((name, index) => sharesEdge(name, words[index]!)) ? 1 : -1;
    }
    if (lead < 0) return undefined;
  }
  return (line) => {
    const words = line === header ? names : wordsOf(line);
    const starts = names.map((_, index) => words[index]?.from ?? line.length);
    return starts.map((start, index) => line.slice(start, starts[index + 1]));
  };
}
