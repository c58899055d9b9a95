import { expect, test } from "vitest";
import { RowBuffer } from "../../../src/core/table/index.js";
import { CellKind, DateColumn, formOf, isoDate, unpackDate, wholeInstantOf } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const SPELLINGS = [
  {},
  { dateOrder: "dmy", dottedOrder: "dmy" },
  { dateOrder: "mdy", dottedOrder: "mdy", firstYear: 1930 },
  { dateOrder: "mdy", dottedOrder: "dmy", isOrderGiven: true },
  { dateOrder: "ymd", isOrderGiven: true },
  { dateOrder: "dmy", hasBothOrders: true },
  { dateOrder: "dmy", missing: new Set(["1900-01-01", "x"]) },
];
const YEARS = "2024 2023 1900 2000 0000 1969 9999 24 45 99 00 202 20245".split(" ");
const PARTS = "01 1 02 2 12 01 13 28 29 30 31 00 001 x".split(" ");
const NAMES = "Jan FEB mar Apr May Jun Jul Aug Sep Oct Nov Dec Jen Mon Ja June".split(" ");
const CLOCKS = [
  "T00:00",
  " 9:05",
  " 12:30:59",
  "T23:59:60",
  " 24:00",
  " 10:60",
  " 1:2",
  " 10:20:",
  "T",
  "t10:20",
  " x:10",
];
const FRACTIONS = ["", "", "", ".5", ".000", ".123456789", ".1234567891", ".", ",5"];
const ZONES = [
  "",
  "",
  "",
  "Z",
  " UTC",
  "+01:00",
  "-00:00",
  "-0530",
  "+23",
  "+24",
  "+01:60",
  "+1",
  " PM",
  " AM",
  " ",
  "x",
];
const OTHERS = ["", "NA", "-", "--", "#N/A", "x", "1900-01-01", "3 March 2024", "3 March 45", "2024-01", "10:20", "7"];

function someDate(random) {
  if (random.oneIn(8)) return random.pick(OTHERS);
  const [day, name, year] = [random.pick(PARTS), random.pick(NAMES), random.pick(YEARS)];
  const mark = () => random.pick([" ", " ", "-", "/", ", ", "."]);
  const named = random.oneIn(2) ? day + mark() + name + mark() + year : name + mark() + day + mark() + year;
  const parts = [random.pick(PARTS), random.pick(PARTS)].toSpliced(random.pick([0, 2]), 0, random.pick(YEARS));
  const time = random.oneIn(2) ? "" : random.pick(CLOCKS) + random.pick(FRACTIONS) + random.pick(ZONES);
  return (random.oneIn(3) ? named : parts.join(random.pick(["-", "-", "/", ".", ","]))) + time;
}

function watchedColumn(spelling) {
  const said = [];
  const say = (message) => said.push(message);
  const table = { name: "t", header: { names: ["day"] }, notes: { note: say, warn: say, decider: () => say } };
  return { said, column: new DateColumn(table, 0, { ...spelling, kind: "date" }) };
}

function parsed(column, row) {
  const kind = column.parse(row);
  return kind === "date" ? [isoDate(column.value), wholeInstantOf(column.value), formOf(column.value)] : kind;
}

function throughVector(column, batch) {
  const { kinds, instants, forms, missing, odd } = column.vector(batch);
  const count = (kind) => kinds.subarray(0, batch.length).filter((other) => other === kind).length;
  expect([missing, odd]).toEqual([count(CellKind.missing), count(CellKind.odd)]);
  return [...batch].map((row, at) => {
    if (kinds[at] !== CellKind.number) return kinds[at] === CellKind.odd ? parsed(column, row) : "missing";
    return [isoDate(unpackDate(instants[at], forms[at])), instants[at], forms[at]];
  });
}

test.each(SPELLINGS)("a vector gives the dates and messages of reading row by row, under %j", (spelling) => {
  const random = new SeededRandom(11);
  const [plain, fast] = [watchedColumn(spelling), watchedColumn(spelling)];
  const rows = new RowBuffer(1);
  for (let round = 0; round < 500; round++) {
    rows.clear();
    for (let count = 0; count < 2; count++) rows.addCells([someDate(random)]);
    const batch = rows.batch();
    expect(throughVector(fast.column, batch)).toEqual([...batch].map((row) => parsed(plain.column, row)));
  }
  expect(fast.said).toEqual(plain.said);
  rows.dispose();
});

test("the kernel settles the usual layouts, and leaves all from the first other one", () => {
  const rows = new RowBuffer(1);
  const cells = [
    "2024-02-29",
    "1/5/24 9:05 PM",
    "31.01.2024 10:00:00",
    "2024-01-31T10:00:00.25-05:30",
    "03-Jan-24",
    "Dec 3, 2024",
    "NA",
    "#N/A",
  ];
  for (const cell of [...cells, "3 March 2024", "2024-01-01"]) rows.addCells([cell]);
  const { kinds } = watchedColumn({ dateOrder: "mdy", dottedOrder: "dmy" }).column.vector(rows.batch());
  expect([...kinds.subarray(0, 10)]).toEqual([0, 0, 0, 0, 0, 0, 1, 1, 2, 2]);
  rows.dispose();
});

test.each([
  ["2024-01-31T12:00:00+02:00", "31 January 2024 12:00 +02:00", "2024-01-31T10:00:00Z"],
  ["2024-01-31T10:00:00.50", "2024-01-31T10:00:00.50", "2024-01-31T10:00:00.5"],
  ["2024-01-31T10:00:00.1000000001", "2024-01-31T10:00:00.1000000001", "2024-01-31T10:00:00.1"],
  ["2024-01-31T10:00:00.000000002", "2024-01-31T10:00:00.000000002", "2024-01-31T10:00:00.000000001"],
  ["2016-12-31T23:59:60Z", "2016-12-31T23:59:60Z", "2017-01-01"],
])("the latest date is %s, whatever equals or nearly equals it later", async (latest, first, second) => {
  const input = lines(
    "day",
    ...Array(12_000).fill("2001-02-03T04:05:06.700Z"),
    first,
    second,
    ...Array(20).fill("2001-02-03"),
  );
  expect((await csvu(["groupby", "-a", "max:day"], input)).stdout).toBe(lines("day_max", latest));
  expect((await csvu(["stats", "-a", "max"], input)).stdout).toContain(`,${latest}\n`);
  expect((await csvu(["top", "-f", "day", "-n", "1"], input)).stdout).toBe(lines("day", first));
});
