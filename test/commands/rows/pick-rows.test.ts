import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const GROUPS = 1000;
const INPUT = lines("g,n", ...[0, 1, 2, 3].flatMap((n) => Array.from({ length: GROUPS }, (_, g) => `${g},${n}`)));

test.each([
  ["-n", "2"],
  ["--fraction", "0.5"],
])("%s %s picks evenly from each group, in order and in any memory", async (...size) => {
  const args = ["pick-rows", "-g", "g", "--seed", "1", ...size];
  const { stdout } = await csvu(args, INPUT);
  const rows = stdout.trim().split("\n").slice(1);
  const picked = new Set(rows);
  expect(rows).toEqual(INPUT.split("\n").filter((row) => picked.has(row)));
  const groups = rows.map((row) => parseInt(row)).sort((a, b) => a - b);
  expect(groups).toEqual(Array.from({ length: 2 * GROUPS }, (_, at) => at >> 1));
  for (const n of [0, 1, 2, 3])
    expect(Math.abs(rows.filter((row) => row.endsWith(`,${n}`)).length - GROUPS / 2)).toBeLessThan(60);
  expect((await csvu([...args, "--memory", "1"], INPUT)).stdout).toBe(stdout);
});

test.each([
  ["0", 0],
  ["0.1", 400],
  ["1", 4000],
])("--fraction %s keeps %i of 4000 rows", async (fraction, count) => {
  expect((await csvu(["pick-rows", "--fraction", fraction, "then", "count"], INPUT)).stdout).toBe(`${count}\n`);
});

test.each([[["--fraction", "10"]], [["--fraction", "0.1", "-n", "1"]]])("refuses %j", async (args) => {
  expect(await csvu(["pick-rows", ...args], INPUT)).toMatchObject({ exit: 2, stdout: "" });
});
