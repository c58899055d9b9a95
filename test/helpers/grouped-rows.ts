// Generates rows for the tests of commands that work on groups.
import { expect } from "vitest";
import { csvu, lines } from "./csvu.js";
import type { SeededRandom } from "./seeded-random.js";

/** Each row has a group, a number that is often tied and sometimes missing, and a unique text. */
export function groupedRows(random: SeededRandom, length: number) {
  const groups = random.pick([1, 5, 700]);
  return Array.from({ length }, (_, id) => [
    `g${random.below(groups)}`,
    random.oneIn(10) ? "" : String(random.below(300) - 100),
    `row ${id}`,
  ]);
}

/** The rows of each group, in order of first appearance. */
export function inGroups(rows: string[][]) {
  const groups = new Map<string, string[][]>();
  for (const row of rows) (groups.get(row[0]) ?? groups.set(row[0], []).get(row[0]))!.push(row);
  return [...groups.values()];
}

export function tableOf(rows: unknown[][], header = "g,n,id") {
  return lines(header, ...rows.map((row) => row.join(",")));
}

/** Returns a command's output, after checking that it is the same with very little memory. */
export async function outputInAnyMemory(args: readonly string[], input: string) {
  const result = await csvu(args, input);
  expect([result.exit, result.stderr]).toEqual([0, ""]);
  expect(await csvu([...args, "--memory", "16K"], input)).toEqual(result);
  return result.stdout;
}
