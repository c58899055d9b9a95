import { describe, expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

/** The lines after the header, for a table of the one field `x`. */
async function over(cells, ...args) {
  const { stdout, stderr, exit } = await csvu(args, lines("x,y", ...cells.map((cell) => `${cell},0`)));
  const rows = stdout.trimEnd().split("\n").slice(1);
  return { rows, cells: rows.map((row) => row.replace(/,0$/, "")), stderr, exit };
}

/** Fills the sample, so that the cells after these come too late for it. */
const sampleOf = (cell) => Array(1000).fill(cell);
const sorted = (cells, ...args) => over(cells, "sort-rows", "--by-field", "x", ...args);
const NANOSECONDS = ["2025-05-06T10:00:00.250000010Z", "2025-05-06T10:00:00.250000020Z"];

describe("a plain --by-field", () => {
  test.each([
    [["-3", "9", "10", "NA"]],
    [["007", "08", "99999999999999999998", "99999999999999999999", "100000000000000000000"]],
    [["9%", "12.1%", "100%"]],
    [["31.12.2023", "01.02.2024"]],
    [["Dec 2023", "Feb 2024", "Mar 2024"]],
    [["9:05", "10:00", "02:00:00 PM"]],
    [NANOSECONDS],
  ])("orders %j by value", async (cells) => {
    expect((await sorted(cells.toReversed())).cells).toEqual(cells);
    expect((await over(cells, "sorted-rows", "--by-field", "x")).exit).toBe(0);
    expect((await over(cells, "sorted-rows", "--by-field", "~x")).exit).toBe(1);
  });

  test("orders as text after a late text, or with --as-text", async () => {
    const late = await sorted([...sampleOf("9"), "10", "none"]);
    expect(late.cells).toEqual(["10", ...sampleOf("9"), "none"]);
    expect(late.stderr).toMatch(/:1003: note: .*"none".*--missing/);
    expect((await over(late.cells, "sorted-rows", "--by-field", "x")).exit).toBe(0);
    expect((await sorted(["9", "10"], "--as-text")).cells).toEqual(["10", "9"]);
  });

  test("lets a late cell decide how the first ones are read", async () => {
    const { cells, stderr } = await sorted([...sampleOf("1.250"), "3", '"2,5"']);
    expect(cells.slice(0, 3)).toEqual(['"2,5"', "3", "1.250"]);
    expect(stderr).toBe("");
    expect((await sorted([...sampleOf("01/02/2024"), "13/01/2024"])).cells[0]).toBe("13/01/2024");
  });

  test("refuses a column that reads in two ways", async () => {
    expect((await sorted(["01/02/2024", "02/01/2024"])).stderr).toContain("--date-order");
    expect((await sorted(['"1,250"', "3"])).stderr).toContain("--decimal-mark");
  });
});

test.each([
  ["x>=2009-06", ["2009-05-31", "2009-06-01"]],
  ["x>2024-01", ["Jan 2024", "Feb 2024"]],
  ["x>10%", ["9%", "100%"]],
  ["x>9:30", ["09:00", "02:00 PM"]],
  [`x>${NANOSECONDS[0]}`, NANOSECONDS],
  ["x>MX", ["KE", "NA"]],
  ["x==NA", ["KE", "NA"]],
])("search %s keeps the last of %j", async (query, cells) => {
  expect((await over(cells, "search", query)).cells).toEqual(cells.slice(1));
});

test.each([
  [["Dec 2023", "Feb 2024"], "2024-02"],
  [["9:05", "10:00"], "10:00:00"],
  [NANOSECONDS, NANOSECONDS[1]],
])("max and top take the last of %j", async (cells, max) => {
  expect((await over(cells, "groupby", "-a", "max:x")).rows).toEqual([max]);
  expect((await over(cells, "top", "-f", "x", "-n", "1")).cells).toEqual(cells.slice(1));
});

test("NA counts as a word once a late text makes the column text", async () => {
  const functions = ["count", "missing", "distinct", "first"];
  const numbers = ["NA", "", ...sampleOf("1")];
  for (const [cells, type, results] of [
    [numbers, "integer", "1000,2,1,1"],
    [[...numbers, "KE", "NA"], "string", "1003,1,3,NA"],
  ]) {
    expect((await over(cells, "groupby", ...functions.flatMap((name) => ["-a", `${name}:x`]))).rows).toEqual([results]);
    const stats = await over(cells, "stats", "-f", "x", ...functions.flatMap((name) => ["-a", name]));
    expect(stats.rows).toEqual([`x,${type},${results}`]);
  }
});

test("stats adds up by the final reading", async () => {
  const { rows } = await over(["2", ...sampleOf("1.250"), '"0,5"'], "stats", "-f", "x", "-a", "sum", "-a", "max");
  expect(rows).toEqual(["x,number,1250002.5,1250"]);
});

test("two currencies are an error only within one total", async () => {
  for (const args of [
    ["sum", "-f", "x"],
    ["avg", "-f", "x"],
    ["groupby", "-a", "mean:x"],
    ["window", "-a", "cumsum:x"],
  ])
    expect((await over(["$1", "2", "€3"], ...args)).stderr).toMatch(/:4: .*two currencies/);
  expect((await over(["€1", "2 EUR"], "sum", "-f", "x")).rows).toEqual(["3"]);
  expect(await over(["$1", "€3"], "groupby", "-g", "x", "-a", "sum:x")).toMatchObject({ exit: 0, stderr: "" });
  const stats = await over(["$1", "€3"], "stats", "-f", "x", "-a", "count", "-a", "sum");
  expect(stats).toMatchObject({ rows: ["x,integer,2,"], stderr: expect.stringContaining("several currencies") });
});
