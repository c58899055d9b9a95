// A column is read a batch at a time. With `first` among the functions it is read a cell at a time, and must agree.
import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const FUNCTIONS = "count,missing,distinct,min,max,sum,median,p90,sd";
const ROWS = 6000;
const scrambled = (n) => (n * 7919) % 1009;
const day = (n) => `${13 + (n % 15)}.0${1 + (n % 9)}.2024`;

test.for([
  ["missing texts", (n) => (n % 9 ? `${scrambled(n)}.5` : n % 2 ? "NA" : ""), "-0.25", "number"],
  ["a late word", (n) => (n % 9 ? scrambled(n) : "NA"), "soon", "string"],
  ["a late leading zero", scrambled, "007", "string"],
  ["a late decimal comma", scrambled, "2,5", "number"],
  ["thousands marks", (n) => `${1 + (n % 90)}.${100 + (n % 800)},5`, "192.168.100.200", "string"],
  ["squares that pass a double", (n) => scrambled(n) * 7 ** (n % 15), "-1", "integer"],
  ["a long empty stretch", (n) => (n < 50 ? scrambled(n) : ""), "7", "integer"],
  ["dotted dates", day, "01.01.1999", "date"],
  ["dates and a word", day, "soon", "string"],
])("%s", async ([, cellOf, late, type]) => {
  const cells = Array.from({ length: ROWS }, (_, n) => `${n},"${n === ROWS - 500 ? late : cellOf(n)}"\n`);
  const run = (functions) => csvu(["stats", "-f", "x", "-a", functions], `id,x\n${cells.join("")}`);
  const [byBatch, byCell] = [await run(FUNCTIONS), await run(`${FUNCTIONS},first`)];
  expect(byBatch.stdout).toContain(`\nx,${type},`);
  expect(byCell.stdout).toContain(`\n${byBatch.stdout.split("\n")[1]},`);
  expect(byBatch.stderr).toBe(byCell.stderr);
});

test.for(["100M", "100K"])("each group's percentiles and different values within %s", async (memory) => {
  const groups = [1, 2, 3, 101, 20_001, 20_001].map((size, group) =>
    Array.from({ length: size }, (_, n) => (group === 5 ? n % 3 : (n * 7919) % 15_013)),
  );
  const rows = groups.flatMap((values, group) => values.map((value) => `${group},${value}\n`));
  const args = ["groupby", "-g", "g", "-a", "p0,median,p100,distinct:x", "--memory", memory];
  const expected = groups.map((values, group) => {
    const sorted = values.toSorted((a, b) => a - b);
    const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    return [group, sorted[0], median, sorted.at(-1), new Set(values).size].join();
  });
  expect((await csvu(args, `g,x\n${rows.join("")}`)).stdout.trim().split("\n").slice(1)).toEqual(expected);
});
