// Pairs the lines that two texts share, in time proportional to n log n whatever the edit was.

const NONE = -1;
const SEVERAL = -2;

/** The indexes of a longest increasing run among the values that are not negative. */
function longestIncreasing(values: Int32Array): number[] {
  const tails: number[] = [];
  const previous = new Int32Array(values.length);
  values.forEach((value, index) => {
    if (value < 0) return;
    let [low, high] = [0, tails.length];
    if (high > 0 && values[tails[high - 1]!]! < value) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[tails[middle]!]! < value) low = middle + 1;
      else high = middle;
    }
    previous[index] = tails[low - 1] ?? NONE;
    tails[low] = index;
  });
  const run: number[] = [];
  for (let index = tails.at(-1) ?? NONE; index !== NONE; index = previous[index]!) run.push(index);
  return run.reverse();
}

/** By id: the line's index, NONE or SEVERAL. */
function placesOf(ids: Int32Array, idCount: number): Int32Array {
  const places = new Int32Array(idCount).fill(NONE);
  ids.forEach((id, index) => (places[id] = places[id] === NONE ? index : SEVERAL));
  return places;
}

/**
 * Gives for each old line the index of the new line that it stays as, or -1. As in patience diff, lines that each
 * side has once are the anchors. Between them, the side with more lines left gives way, which is the shortest diff
 * for rows that were only removed or only added. `surplus` is how many more old lines than new ones follow these.
 */
export function matchLines(oldLines: readonly string[], newLines: readonly string[], surplus: number): Int32Array {
  const ids = new Map<string, number>();
  const idOf = (line: string): number => ids.get(line) ?? ids.set(line, ids.size).size - 1;
  const [old, next] = [new Int32Array(oldLines.map(idOf)), new Int32Array(newLines.map(idOf))];
  const [inOld, inNew] = [placesOf(old, ids.size), placesOf(next, ids.size)];
  const unique = old.map((id) => (inOld[id]! >= 0 ? inNew[id]! : NONE));
  const partners = new Int32Array(old.length).fill(NONE);
  let [from, to] = [0, 0];

  const matchGap = (oldEnd: number, newEnd: number, beyond: number): void => {
    while (from < oldEnd && to < newEnd) {
      if (old[from] === next[to]) {
        partners[from++] = to++;
        continue;
      }
      const lead = oldEnd - from - (newEnd - to) + beyond;
      const [isGone, isAdded] = [inNew[old[from]!] === NONE, inOld[next[to]!] === NONE];
      if (isGone || (!isAdded && lead >= 0)) from++;
      if (isAdded || (!isGone && lead <= 0)) to++;
    }
  };
  for (const anchor of longestIncreasing(unique)) {
    matchGap(anchor, unique[anchor]!, 0);
    partners[anchor] = unique[anchor]!;
    [from, to] = [anchor + 1, unique[anchor]! + 1];
  }
  matchGap(old.length, next.length, surplus);
  return partners;
}
