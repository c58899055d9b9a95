// Finds the numbers at a few ranks of a long list in two passes over it, which is quicker than sorting it.
import type { NumberList } from "../../core/spill/index.js";

const SAMPLE = 16_384;
/** How far either side of its expected place in the sample a rank is looked for: eight standard errors. */
const MARGIN = 512;

/** The numbers at `rank` and the next, counted from 0. Undefined if the sample misled, or more than `most` lie near. */
export function selectPair(values: NumberList, length: number, rank: number, most: number): number[] | undefined {
  const step = Math.ceil(length / SAMPLE);
  const sample = Float64Array.from({ length: Math.ceil(length / step) }, (_, at) => values.get(at * step)).sort();
  const expected = Math.floor(rank / step);
  const low = sample[expected - MARGIN] ?? -Infinity;
  const high = sample[expected + MARGIN] ?? Infinity;

  const between: number[] = [];
  let [below, atLow, atHigh] = [0, 0, 0];
  for (let at = 0; at < length; at++) {
    const value = values.get(at);
    if (value < low) below++;
    else if (value === low) atLow++;
    else if (value === high) atHigh++;
    else if (value < high && between.push(value) > most) return undefined;
  }
  const sorted = Float64Array.from(between).sort();
  const pair = [rank, Math.min(rank + 1, length - 1)].map((wanted) => {
    const place = wanted - below - atLow;
    if (wanted < below || place >= sorted.length + atHigh) return NaN;
    return place < 0 ? low : (sorted[place] ?? high);
  });
  return pair.some(Number.isNaN) ? undefined : pair;
}
