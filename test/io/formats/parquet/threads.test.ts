// Real worker threads on small ranges. The Parquet file must be that of one thread.
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { smallRanges } from "../../../helpers/small-ranges.js";

const NOTES = [
  "",
  "plain",
  '"two\nlines"',
  "Zoë",
  "a\x1fb\x1e",
  "a text that is longer than several vectors are".repeat(2),
];
const ROWS = 24_000;

function table(odd) {
  const cells = (n) => [n, `${n % 97},5`, `2024-01-1${n % 9}`, NOTES[n % 6]];
  const rows = Array.from({ length: ROWS }, (_, n) => Object.assign(cells(n), odd[n]).join(";"));
  return `id;amount;day;note\n${rows.join("\n")}\n`;
}

async function written(args, threads) {
  const { exit, stderr } = await csvu([...args, "in.csv", "-O", "-o", "t.parquet", "--threads", "2"], "", { threads });
  expect(exit).toBe(0);
  return { stderr, rows: (await csvu(["convert", "t.parquet", "--to", "jsonl"])).stdout };
}

test.for([
  ["plain cells", ["convert"], {}, /"id":1,"amount":1.5,/],
  ["a late word", ["convert"], { 23_000: { 1: "x" }, 23_001: { 3: '"=""1"""' } }, /"amount":"1,5"/],
  ["more decimals and a missing cell", ["put", "$n=$id*2"], { 9000: { 1: "1,125" }, 23_000: { 0: "NA" } }, /1.125/],
])("%s", async ([, args, odd, expected]) => {
  inFolder({ "in.csv": table(odd) });
  const threads = smallRanges(10_000);
  const alone = await written(args);
  expect(alone.rows).toMatch(expected);
  expect(await written(args, threads)).toEqual(alone);
  expect(threads.used()).toBeGreaterThan(0);
});
