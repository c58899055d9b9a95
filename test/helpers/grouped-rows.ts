import { expect } from "vitest";
import { csvu, lines } from "./csvu.js";
import type { Dice } from "./seeded-random.js";

/** Rows of a group, a number that is often tied and sometimes missing, and a text that tells the row apart. */
export function groupedRows(dice: Dice, length: number) {
  const groups = dice.pick([1, 5, 700]);
  return Array.from({ length }, (_, id) => [
    `g${dice.below(groups)}`,
    dice.oneIn(10) ? "" : String(dice.below(300) - 100),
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

/** The output of a command, which must be the same with next to no memory. */
export async function outputInAnyMemory(args: readonly string[], input: string) {
  const result = await csvu(args, input);
  expect([result.exit, result.stderr]).toEqual([0, ""]);
  expect(await csvu([...args, "--memory", "16K"], input)).toEqual(result);
  return result.stdout;
}
