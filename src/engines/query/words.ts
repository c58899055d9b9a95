// Finds whole words, whatever their case and accents.
import { kernel } from "../../core/kernel/index.js";
import type { Row } from "../../core/table/index.js";
import { literal } from "../../core/values/patterns.js";
import { RequiredText } from "../../core/values/required-text.js";
import { malformed } from "./terms.js";

export type Span = [start: number, end: number];

const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
const NOT_ASCII = /[^\0-\x7f]/;
/** Not every mark: in Indic scripts, Thai and kana, one makes another letter. */
const ACCENTS = /[\u0300-\u036f]|[\u064b-\u065f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|(?=\p{M})[\u0591-\u05c7]/gu;
/** Letters that Unicode does not decompose. */
const PLAIN_LETTERS: Record<string, string> = { ø: "o", ł: "l", đ: "d", ħ: "h", ς: "σ", ß: "ss" };

function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const plain = text.normalize("NFD").replace(ACCENTS, "").toUpperCase().toLowerCase();
  return plain.replace(/[øłđħςß]/g, (letter) => PLAIN_LETTERS[letter]!);
}

/** For each place in the folded text, and its end, the place in the text itself. */
function placesOf(text: string): number[] {
  const places: number[] = [];
  let at = 0;
  for (const letter of text) {
    for (let left = fold(letter).length; left > 0; left--) places.push(at);
    at += letter.length;
  }
  places.push(at);
  return places;
}

/**
 * The earliest place of a piece between two stars is as good as any later one. A lookahead commits to it, as it is never
 * tried again, so the time stays linear in the text however many stars there are.
 */
function wildcardSource(pieces: readonly string[]): string {
  const sources = pieces.map(literal).map((piece, at) => {
    if (at === 0) return piece;
    return at === pieces.length - 1 ? `${LETTER}*${piece}` : `(?=(${LETTER}*?${piece}))\\${at}`;
  });
  return sources.join("");
}

export class Word {
  /** Undefined for `*` alone. */
  private readonly pattern: RegExp | undefined;
  /** What a cell must have, if it is ASCII. */
  private readonly requiredText: RequiredText;

  constructor(text: string) {
    const pieces = fold(text).split(/\*+/);
    if (pieces.length === 1 && pieces[0] === "") throw malformed("has an empty word", 'NAME="" finds empty cells');
    const source = `(?<!${LETTER})${wildcardSource(pieces)}(?!${LETTER})`;
    this.pattern = pieces.some(Boolean) ? new RegExp(source, "gu") : undefined;
    this.requiredText = new RequiredText(pieces, true);
  }

  isIn(row: Row, index: number): boolean {
    if (!this.pattern) return !row.isEmpty(index);
    const start = row.start(index);
    const end = row.end(index);
    if (!this.requiredText.mayBeIn(start, end) && kernel.isAscii(start, end)) return false;
    return fold(row.text(index)).search(this.pattern) >= 0;
  }

  spansIn(text: string): Span[] {
    if (!this.pattern) return [[0, text.length]];
    const places = placesOf(text);
    return [...fold(text).matchAll(this.pattern)].map(({ index, 0: found }) => [
      places[index]!,
      places[index + found.length]!,
    ]);
  }
}
