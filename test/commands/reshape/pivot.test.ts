import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const pivot = (args, ...rows) => csvu(["pivot", "--column", "c", ...args.split(" ")], lines(...rows));

test("--fill is for cells with no row, not for empty ones", async () => {
  const { stdout } = await pivot("-f v --fill 0", "k,c,v", "a,x,", "b,k,1");
  expect(stdout).toBe(lines("k,x,k_2", "a,,0", "b,0,1"));
});

test("names both rows of one cell", async () => {
  const { exit, stderr } = await pivot("-f v -i", "k,c,v", "a,x,1", "b,x,2", "A,x,3");
  expect([exit, stderr]).toEqual([2, expect.stringMatching(/stdin:4: a second row for "A,x", after line 2; .*-a/)]);
});

test("a bare count groups by all other fields", async () => {
  expect((await pivot("-a count", "k,c", "a,x", "a,y", "a,x")).stdout).toBe(lines("k,x,y", "a,2,1"));
});

test("with no group fields there is one row, or none for no rows", async () => {
  expect((await pivot("-f v", "c,v", "x,1", "y,2")).stdout).toBe(lines("x,y", "1,2"));
  expect(await pivot("-f v", "c,v")).toEqual({ exit: 0, stdout: "", stderr: "" });
});

test("each total is the aggregate of its rows, and --fill has no part in it", async () => {
  const rows = ["k,j,c,v", "a,1,x,1", "a,1,x,2", "a,1,y,9", "b,2,y,4"];
  expect((await pivot("-a median:v --totals --fill 0", ...rows)).stdout).toBe(
    lines("k,j,x,y,Total", "a,1,1.5,9,2", "b,2,0,4,4", "Total,,1.5,6.5,3"),
  );
});

test("--totals needs an aggregate", async () => {
  expect((await pivot("-f v --totals", "c,v", "x,1")).stderr).toContain("-a sum:FIELD");
});

test.each([
  [["10", "", "9", "-1.5"], "-1.5,9,10,(empty)"],
  [["NA", "01/02/2024", "13/01/2024"], "13/01/2024,01/02/2024,NA"],
  [["Feb 2024", "Dec 2023"], "Dec 2023,Feb 2024"],
  [["b", "NA", "9", "10"], "10,9,NA,b"],
])("--sort-columns orders %j by type", async (values, header) => {
  const { stdout } = await pivot(
    "-f v --sort-columns",
    "c,v",
    ...values.map((value) => `${value},${value || "(empty)"}`),
  );
  // Names that look like data get quotes.
  expect(stdout.replaceAll('"', "")).toBe(lines(header, header));
});

test("--sort-columns does not guess the order of dates", async () => {
  expect((await pivot("-f v --sort-columns", "c,v", "01/02/2024,1", "02/01/2024,2")).stderr).toContain("--date-order");
});

test("copied cells keep the reading of their whole column", async () => {
  const { stdout } = await pivot("-f v then groupby -a sum:x", "k,c,v", "a,x,1.250", 'a,y,"0,5"');
  expect(stdout).toBe(lines("x_sum", "1250"));
});
