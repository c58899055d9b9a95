import { readFileSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { TempFile } from "../../../src/core/spill/index.js";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { groupedRows, inGroups, outputInAnyMemory, tableOf } from "../../helpers/grouped-rows.js";

it.each([0, 1, 3, 40, 900])("keeps the last %i rows, in any memory", async (count) => {
  const rows = groupedRows(new SeededRandom(count), 4000);
  const last = (all) => all.slice(Math.max(0, all.length - count));
  const kept = new Set(inGroups(rows).flatMap(last));
  const args = ["tail", "-n", String(count)];
  expect(await outputInAnyMemory(args, tableOf(rows))).toBe(tableOf(last(rows)));
  expect(await outputInAnyMemory([...args, "-g", "g"], tableOf(rows))).toBe(
    tableOf(rows.filter((row) => kept.has(row))),
  );
});

it("needs no temporary file for a small result of a large input", async () => {
  const write = vi.spyOn(TempFile.prototype, "write");
  onTestFinished(() => write.mockRestore());
  const input = `g,n\n${"a,1\nb,2\n".repeat(100_000)}`;
  const { stdout } = await csvu(["tail", "-n", "1", "-g", "g", "--memory", "1M"], input);
  expect([stdout, write.mock.calls.length]).toEqual([lines("g,n", "a,1", "b,2"), 0]);
});

it("keeps the bytes of the last rows in place", async () => {
  inFolder({ "a.csv": 'a;b\r\n1;2\r\n"3";4\r\n' });
  await csvu(["tail", "-n", "1", "--inplace", "a.csv"]);
  expect(readFileSync("a.csv", "utf8")).toBe('a;b\r\n"3";4\r\n');
});
