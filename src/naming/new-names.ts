import { uniqueNames } from "../table/index.js";

/** Names for new fields. One that is taken, by a field that stays or an earlier new one, gets `_2`, `_3`, … */
export function newNames(staying: readonly string[], wanted: readonly string[]): string[] {
  const taken = [...new Set(staying)];
  return uniqueNames([...taken, ...wanted]).slice(taken.length);
}
