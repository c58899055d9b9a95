// Offers names and values inside code or a query, where some of them need quotes.
import type { Candidates } from "./candidates.js";

interface Spellings {
  /** The shortest way to write the text. */
  best(text: string): string;
  /** A way that any text can be written in. */
  quoted(text: string): string;
}

/** `typed` is `before`, and then the start of one of the `texts`, which is `start` once its quotes are undone. */
export function spelledAfter(
  typed: string,
  before: string,
  start: string,
  texts: readonly string[],
  spell: Spellings,
): Candidates {
  const matches = texts.filter((text) => text.startsWith(start));
  const continuing = (text: string): string => {
    const best = before + spell.best(text);
    return best.startsWith(typed) ? best : before + spell.quoted(text);
  };
  const words = matches.map(continuing);
  if (words.every((word) => word.startsWith(typed))) return { words };
  return { words, respelled: matches.map((text) => before + spell.quoted(text)) };
}
