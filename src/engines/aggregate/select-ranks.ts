// Finds the numbers at a rank and the next, counted from 0, which is quicker than sorting.
import type { GroupedNumbers } from "./grouped-numbers.js";

const SAMPLE = 16_384;
/** How far either side of its expected place in the sample a rank is looked for: eight standard errors. */
const MARGIN = 512;
/** Only numbers that were arranged against the pivots take more rounds than this. */
const MAX_ROUNDS = 64;

/** Moves the numbers below `pivot` to the front, and returns where they end. It has no branch to mispredict. */
function moveBelow(values: Float64Array, start: number, end: number, pivot: number): number {
  for (let at = start; at < end; at++) {
    const value = values[at]!;
    values[at] = values[start]!;
    values[start] = value;
    start += +(value < pivot);
  }
  return start;
}

/** The same for the numbers that equal it. */
function moveEqual(values: Float64Array, start: number, end: number, pivot: number): number {
  for (let at = start; at < end; at++) {
    if (values[at] !== pivot) continue;
    values[at] = values[start]!;
    values[start++] = pivot;
  }
  return start;
}

/** Moves the number of that rank in `start`..`end` to its place, and returns the next one, or Infinity. */
export function selectRank(values: Float64Array, start: number, end: number, rank: number): number {
  let next = Infinity;
  for (let round = 0; end - start > 1; round++) {
    if (round === MAX_ROUNDS) {
      values.subarray(start, end).sort();
      break;
    }
    const quarter = (end - start) >> 2;
    const [a, b, c] = [values[start + quarter]!, values[start + 2 * quarter]!, values[end - 1 - quarter]!];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let border = moveBelow(values, start, end, pivot);
    if (rank < border) {
      end = border;
      next = pivot;
      continue;
    }
    if (border === start) border = moveEqual(values, start, end, pivot);
    if (rank < border) {
      if (rank + 1 < border) return pivot;
      for (; border < end; border++) next = Math.min(next, values[border]!);
      return next;
    }
    start = border;
  }
  return rank + 1 < end ? values[rank + 1]! : next;
}

/** How a list's numbers lie to two bounds. */
class Tally {
  below = 0;
  atLow = 0;
  atHigh = 0;
  readonly between: number[] = [];

  constructor(
    readonly low: number,
    readonly high: number,
  ) {}

  add(values: Float64Array): void {
    const { low, high } = this;
    let below = 0;
    for (let at = 0; at < values.length; at++) {
      const value = values[at]!;
      const isBelow = +(value < low);
      below += isBelow;
      if (isBelow | +(value > high)) continue;
      if (value === low) this.atLow++;
      else if (value === high) this.atHigh++;
      else this.between.push(value);
    }
    this.below += below;
  }
}

/** Needs two passes and no copy of the list. Undefined if the sample misled, or more than `most` numbers lie near. */
export function sampledPair(list: GroupedNumbers, length: number, rank: number, most: number): number[] | undefined {
  const step = Math.ceil(length / SAMPLE);
  const sample = new Float64Array(Math.ceil(length / step));
  let [count, at] = [0, 0];
  for (const { values } of list.pages()) {
    for (; at < values.length; at += step) sample[count++] = values[at]!;
    at -= values.length;
  }
  sample.sort();
  const expected = Math.floor(rank / step);
  const tally = new Tally(sample[expected - MARGIN] ?? -Infinity, sample[expected + MARGIN] ?? Infinity);
  for (const { values } of list.pages()) {
    tally.add(values);
    if (tally.between.length > most) return undefined;
  }
  const { low, high, below, atLow, atHigh } = tally;
  const sorted = Float64Array.from(tally.between).sort();
  const pair = [rank, Math.min(rank + 1, length - 1)].map((wanted) => {
    const place = wanted - below - atLow;
    if (wanted < below || place >= sorted.length + atHigh) return NaN;
    return place < 0 ? low : (sorted[place] ?? high);
  });
  return pair.some(Number.isNaN) ? undefined : pair;
}
