import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const reformat = (args, ...cells) =>
  csvu(["reformat", "-f", "v", "--output-tsv", ...args], lines("v,n", ...cells.map((cell) => `"${cell}",x`)));

test.each([
  ["plain", "(1.234,50 €)", "-1234.50"],
  ["plain", "007.10", "007.10"],
  ["plain", "-0.00", "0.00"],
  ["plain", "1.5e3", "1500"],
  ["0", "-0.5", "-1"],
  ["0,0", "0.25", "0,3"],
  ["#,##0", "-999999.5", "-1,000,000"],
  ["# ##0,00", "12345678901234567890.125", "12 345 678 901 234 567 890,13"],
  ["#.##0", "123", "123"],
  ["0.00", "n/a", "n/a"],
])("--number %s writes %s as %s", async (pattern, cell, written) => {
  expect((await reformat(["--number", pattern], cell)).stdout).toBe(lines("v\tn", `${written}\tx`));
});

test("waits for a late cell that settles the order of day and month", async () => {
  const cells = [...Array(1500).fill("02/03/2024"), "02/13/2024", "02/04/2024"];
  const { stdout } = await reformat(["--date", "%d %b", "--memory", "1"], ...cells);
  expect(stdout).toBe(lines("v\tn", ...Array(1500).fill("03 Feb\tx"), "13 Feb\tx", "04 Feb\tx"));
});

test("rewrites a time that has no date", async () => {
  const { stdout } = await reformat(["--parse", "%H.%M", "--date", "%H:%M:%S"], " 9.05", "NA");
  expect(stdout).toBe(lines("v\tn", "09:05:00\tx", "NA\tx"));
});

test.each([
  ["--number 0", /stdin:2: "12kg" in field "v" is not a number/],
  ["--date iso --parse %Y", /stdin:2: "12kg" in field "v" is not a date like "%Y"/],
  ["--number #,##0,00", /not a number pattern/],
  ["--date %Y-%Q", /unknown code "%Q"/],
  ["--date YYYY-MM-DD", /no % code/],
  ["--date iso --parse %d.%m", /needs a year/],
  ["--number 0 --parse %Y", /--parse is for dates/],
  ["--number 0 --date iso", /do not go together/],
])("refuses %s", async (args, message) => {
  expect(await reformat(args.split(" "), "12kg")).toEqual({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
