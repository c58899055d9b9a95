import { distance } from "fastest-levenshtein";

/** Up to three candidates that `wanted` could be a slip for, nearest first. */
export function nearest(wanted: string, candidates: Iterable<string>): string[] {
  const typed = wanted.toLowerCase();
  const limit = Math.max(2, Math.floor(typed.length / 3));
  const scored: { candidate: string; score: number }[] = [];
  for (const candidate of new Set(candidates)) {
    const name = candidate.toLowerCase();
    const edits = Math.abs(name.length - typed.length) > limit ? Infinity : distance(typed, name);
    if (edits <= limit && edits < typed.length) scored.push({ candidate, score: edits });
    else if (typed.length > 2 && name.includes(typed)) scored.push({ candidate, score: limit + 1 });
  }
  scored.sort((a, b) => a.score - b.score);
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
