// Real worker threads on small ranges of a table that SQL reads. The result must be that of one thread.
import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";
import { smallRanges } from "../helpers/small-ranges.js";

function table(odd) {
  const cells = (n) => [n, n % 7 ? "some words" : '"a\nb"', `c${n % 23}`, n % 11 ? `${n % 97}.5` : "", "last"];
  const rows = Array.from({ length: 24_000 }, (_, n) => Object.assign(cells(n), odd[n]).join());
  return `id,note,city,amount,more\n${rows.join("\n")}\n`;
}

test.for([
  ["rows keep their order and get a late type", "SELECT amount, id FROM t", { 12_000: { 3: "1.125" } }, /^1.500,1$/m],
  ["an unused cell is still checked", "SELECT count(city) FROM t", { 20_000: { 4: "a,b" } }, /t.csv:22860:/],
])("%s", async ([, query, odd, expected]) => {
  inFolder({ "t.csv": table(odd) });
  const args = ["sql", query, "t.csv", "--threads", "2"];
  const alone = await csvu(args);
  expect(alone.stdout + alone.stderr).toMatch(expected);
  const threads = smallRanges(10_000);
  expect(await csvu(args, "", { threads })).toEqual(alone);
  expect(threads.used()).toBeGreaterThan(0);
});
