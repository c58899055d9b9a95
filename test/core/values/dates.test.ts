import { expect, test } from "vitest";
import { instantOf, isoDate, looksLikeDate, readDate } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";

async function sorted(cells, ...args) {
  const result = await csvu(["sort-rows", "--by-field", "+day", ...args], lines("day", ...cells));
  return result.exit === 0 ? result.stdout.trim().split("\n").slice(1) : result.stderr;
}

test.each([
  ["2024/1/31", "2024-01-31"],
  ["31. 1. 2024", "2024-01-31"],
  ["31\u00a0Jan\u00a02024", "2024-01-31"],
  ["31-JAN-69", "1969-01-31"],
  ["February 29th, 2000 12:05\u202fAM", "2000-02-29T00:05:00"],
  ["Wed, 31 Jan 2024 10:00:00 GMT+0530", "2024-01-31T10:00:00+05:30"],
  ["20240131T101500Z", "2024-01-31T10:15:00Z"],
  ["0050-01-31 10:15:00,25-03", "0050-01-31T10:15:00.25-03:00"],
])("reads %j", (cell, iso) => {
  const date = readDate(cell)!.usual!;
  expect(isoDate(date)).toBe(iso);
  expect(instantOf(date)).toBe(Date.parse(date.hasTime && !date.offset ? `${iso}Z` : iso));
});

test("places every day of four centuries as Date does", () => {
  const wrong = [];
  for (let instant = Date.UTC(1799, 0, 1); instant < Date.UTC(2201, 0, 1); instant += 86_400_000) {
    const day = new Date(instant).toISOString().slice(0, 10);
    if (instantOf(readDate(day)!.usual!) !== instant) wrong.push(day);
  }
  expect(wrong).toEqual([]);
});

test.each([
  ...["2023-02-29", "1900-02-29", "31.04.2024", "0000-00-00", "13/13/2024", "20240131", "3 Mars 2024"],
  ...["2024-01-31 25:00", "2024-01-31 13:00 PM", "2024-01-31T10:00+99:00", "2024-01-31 10:00 CST"],
])("%j is not a date", (cell) => {
  expect(looksLikeDate(cell)).toBe(false);
});

test("orders times by their instant, and missing cells last", async () => {
  const cells = ["2024-01-01T01:00+02:00", "2023-12-31 23:30", "2023-12-31T20:00-05:00", "NA"];
  expect(await sorted([...cells].reverse())).toEqual(cells);
});

test.each([
  [["02/01/2024", "01/02/2024", "13/02/2024"]],
  [["01/02/2024", "02/01/2024", "02/13/2024"]],
  [["02.01.2024", "01.02.2024"]],
  [["01.02.2024", "01.13.2024", "02.01.2024"]],
  [["1/13/2024", "31.01.2024", "01.02.2024"]],
])("reads all of %j in the order that its cells show", async (cells) => {
  expect(await sorted([...cells].reverse())).toEqual(cells);
});

test.each([
  [["01/02/2024", "02/01/2024"], []],
  [["24/01/31", "24/02/01"], []],
  [["13/01/2024", "01/13/2024"], []],
  [["13.01.2024", "01.13.2024"], []],
  [
    ["13.01.2024", "01.02.2024"],
    ["--date-order", "mdy"],
  ],
  [["01.13.2024"], ["--date-order", "dmy"]],
])("refuses %j with %j", async (cells, args) => {
  expect(await sorted(cells, ...args)).toMatch(/stdin:\d: .*--date-order/);
});

test.each([
  ["mdy", ["01/02/2024", "31.01.2024", "02/01/2024"]],
  ["ymd", ["23.12.31", "24.01.01", "24/02/01"]],
])("follows --date-order %s", async (order, cells) => {
  expect(await sorted([...cells].reverse(), "--date-order", order)).toEqual(cells);
});
