// Suggests names that are close to a mistyped one.
import { distance } from "fastest-levenshtein";

/** How far `typed` is from `name`, in edits. Giving only a part of the name, or one word of it, counts as one. */
function typoDistance(typed: string, name: string): number {
  const limit = Math.min(Math.max(2, Math.floor(typed.length / 3)), typed.length - 1);
  const editsTo = (text: string, most: number): number => {
    const edits = Math.abs(text.length - typed.length) > most ? Infinity : distance(typed, text);
    return edits <= most ? edits : Infinity;
  };
  const whole = editsTo(name, limit);
  if (typed.length > 2 && name.includes(typed)) return Math.min(whole, 1);
  if (typed.length < 4) return whole;
  return name.split(/[-_ ]/).reduce((least, word) => Math.min(least, 1 + editsTo(word, 1)), whole);
}

/** Up to three candidates that `wanted` could be a typo of, nearest first. */
function nearest(wanted: string, candidates: Iterable<string>): string[] {
  const typed = wanted.toLowerCase();
  const scored = [...new Set(candidates)]
    .map((candidate) => ({ candidate, score: typoDistance(typed, candidate.toLowerCase()) }))
    .filter(({ score }) => score < Infinity);
  // Among equals, one with the typed start is likelier than a short word that is as few edits away.
  const startsAlike = (name: string): number => Number(name.toLowerCase().startsWith(typed.slice(0, 3)));
  scored.sort(
    (a, b) =>
      a.score - b.score ||
      startsAlike(b.candidate) - startsAlike(a.candidate) ||
      a.candidate.length - b.candidate.length,
  );
  return scored
    .filter(({ score }) => score <= scored[0]!.score + 1)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
}

/** "did you mean a or b?", if anything is near. */
export function didYouMean(
  wanted: string,
  candidates: Iterable<string>,
  show: (name: string) => string = String,
): string | undefined {
  const matches = nearest(wanted, candidates);
  return matches.length > 0 ? `did you mean ${matches.map(show).join(" or ")}?` : undefined;
}

function sortedLetters(text: string): string {
  return [...text].sort().join("");
}

/** As `didYouMean`, for csvu's own names. They are many and short, so most words are two edits from one of them. */
export function didYouMeanName(
  wanted: string,
  names: readonly string[],
  show?: (name: string) => string,
): string | undefined {
  const typed = wanted.toLowerCase();
  const isNear = (text: string): boolean =>
    distance(typed, text) <= (typed.length < 8 ? 1 : 2) || sortedLetters(typed) === sortedLetters(text);
  const likely = names.filter(
    (name) => isNear(name) || `-${name}`.includes(`-${typed}`) || name.split("-").some(isNear),
  );
  return didYouMean(wanted, likely, show);
}
