// Seeded random numbers.
import { option } from "../../core/table/index.js";

/** Like `Math.random`. */
export type Random = () => number;

export const seedOption = {
  seed: option.text({ help: "Any text; the same seed gives the same result on any machine" }),
};

/** The very numbers of `seedrandom(seed)`. */
export async function seedrandomOf(seed: string | undefined): Promise<Random> {
  if (seed === undefined) return Math.random;
  const { default: seedrandom } = await import("seedrandom");
  return seedrandom(seed);
}

/** seedrandom repeats a short seed to fill its key, so without a terminator `1` and `11` would be the same seed. */
export function randomSource(seed: string | undefined): Promise<Random> {
  return seedrandomOf(seed === undefined ? undefined : `${seed}\0`);
}
