import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const DAYS = ["2024-01-31", "2023-12-01 14:30", "3 Mar 2024", "1 Jan 50", "31.01.2024", "NA", ""];
const ROWS = Array.from({ length: 1400 }, (_, n) => `${n},${DAYS[n % 7]}\n`).join("");

test.for([
  ["reformat", "-f", "day", "--date", "%d.%m.%Y"],
  ["put", '$month = startOf($day, "month"); if (year($day) > 2023) $day = null'],
  ["put", "$year = year($day)", "then", "put", "$next = $year + 1", "then", "csv"],
])("a value that comes again gives the same cells and the same warning: %j", async (args) => {
  const { stdout, stderr, exit } = await csvu(args, `id,day\n${ROWS}`);
  const cells = stdout
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.replace(/^\d+/, ""));
  expect(exit).toBe(0);
  expect(cells).toEqual(Array.from({ length: 1400 }, (_, n) => cells[n % 7]));
  expect(stderr).toMatch(/year 2050.*\([24]00 times\)/);
});

test("a value is read again once a later cell has shown more of its column", async () => {
  const { stderr } = await csvu(["reformat", "-f", "n", "--number", "0.0"], `n\n${"5\n".repeat(1100)}5%\n5\n5\n`);
  expect(stderr).toContain("mixes percentages");
  const amounts = `n\n${"0\n".repeat(1000)}5\n5\n5%\n5\n5\n`;
  expect((await csvu(["reformat", "-f", "n", "--number", "0.0"], amounts)).stderr).toContain("(2 times)");
});

test("an error names its line in a chain, whichever step meets it", async () => {
  const input = `id,day\n${ROWS}x,2024-01-01\n7,soon\n`;
  const month = ["put", '$m = startOf($day, "month")', "then"];
  expect((await csvu([...month, "count"], input)).stderr).toMatch(/stdin:1403: .*"soon"/);
  expect((await csvu([...month, "sum", "-f", "id"], input)).stderr).toMatch(/stdin:1402: "x"/);
});
