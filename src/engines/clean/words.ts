// The words of a text, as `cluster` compares them.
import { EXACT_KEYS, loosen } from "../../core/values/index.js";

const FOLDED = { ...EXACT_KEYS, ignoreCase: true, ignoreAccents: true, normalizeUnicode: true };

/** Punctuation that carries meaning. It is captured, and so kept. */
const MEANINGFUL = [
  /(?<=\d)\p{P}(?=\d)/u, // 1.5 and 2024-01-02
  /(?<![\p{L}\d.-])(?:-\p{Sc}?\.?|\.)(?=\d)/u, // -5 and .5
  /(?<=\p{L})#(?!\d)/u, // C#
  /(?<=\d ?)%/u,
  /(?<=^\p{L}{1,2})-$/u, // The grade A-
];
const PUNCTUATION = new RegExp(`(${MEANINGFUL.map(({ source }) => source).join("|")})|[\\p{P}\`]`, "gu");
/** These never stand inside a word. */
const SEPARATOR = /[,;:|\p{Ps}\p{Pe}]/u;

/**
 * One or two readings: Coca-Cola is two words or one, so that both Coca Cola and CocaCola are its twins. A text
 * of punctuation alone has none.
 */
export function wordsOf(text: string): string[][] {
  // The accent that people type for an apostrophe would be folded to a space.
  const folded = loosen(text.replace(/[´ʻʼ]/g, "'"), FOLDED)
    .replace(/[\p{Pd}−]/gu, "-")
    .trim();
  const apart = folded.replace(PUNCTUATION, (_, kept?: string) => kept ?? " ");
  const joined =
    apart === folded
      ? apart
      : folded.replace(PUNCTUATION, (mark, kept?: string) => kept ?? (SEPARATOR.test(mark) ? " " : ""));
  return (apart === joined ? [apart] : [apart, joined])
    .map((reading) => reading.match(/[^\s\u0085\u200b]+/g))
    .filter((words) => words !== null);
}
