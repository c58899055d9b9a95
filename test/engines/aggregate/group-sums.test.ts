import { expect, test } from "vitest";
import { Decimal, deviationOf, meanOf, varianceOf } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const GROUPBY = ["groupby", "-g", "k", "-a", "count,missing,sum,mean,min,max,var,sd:x"];

/** Up to `most` digits, with any number of them after the point. */
function randomCell(random, most) {
  if (random.oneIn(8)) return ["", "NA", "0", "-0.0", "1e-3", " 7"][random.below(6)];
  const digits = Array.from({ length: 1 + random.below(most) }, () => (random.oneIn(3) ? 9 : random.below(10)));
  const units = BigInt(digits.join("")) * (random.oneIn(3) ? -1n : 1n);
  return new Decimal(units, random.below(digits.length + 1)).toFixed();
}

function expectedResults(cells) {
  const values = cells.filter((cell) => cell !== "" && cell !== "NA").map((cell) => Decimal.of(cell.trim()));
  values.sort((one, other) => one.compare(other));
  const count = values.length;
  const sum = values.reduce((total, value) => total.plus(value), Decimal.ZERO);
  const squares = values.reduce((total, value) => total.plus(value.times(value)), Decimal.ZERO);
  const spreads = [varianceOf, deviationOf].map((spreadOf) => spreadOf({ count, sum, squares }, "sample"));
  return [count, cells.length - count, sum, meanOf(sum, count), values[0], values.at(-1), ...spreads];
}

test.each([
  [2, 300],
  [7, 300],
  [9, 3],
  [14, 900],
  [19, 40],
])("numbers of up to %i digits in %i groups give the digits of exact arithmetic", async (most, groupCount) => {
  const random = new SeededRandom(most);
  const rows = Array.from({ length: 1500 }, () => [`k${random.below(groupCount)}`, randomCell(random, most)]);
  const groups = new Map();
  for (const [key, cell] of rows) groups.set(key, [...(groups.get(key) ?? []), cell]);
  const input = lines("k,x", ...rows.map((row) => row.join(",")));
  const dataOf = async (args) => (await csvu(args, input)).stdout.trimEnd().split("\n").slice(1);
  expect(await dataOf(GROUPBY)).toEqual([...groups].map(([key, cells]) => [key, ...expectedResults(cells)].join(",")));
  const [, , sum, mean] = expectedResults(rows.map(([, cell]) => cell));
  expect(await dataOf(["sum", "-f", "x"])).toEqual([String(sum)]);
  expect(await dataOf(["avg", "-f", "x"])).toEqual([String(mean)]);
});

test.each([[["groupby", "-a", "sum:x,y"]], [["sum", "-f", "x", "-f", "y"]]])(
  "%j reports the bad cell of the earliest row, whichever field it is in",
  async (args) => {
    const { stderr } = await csvu(args, lines("x,y", "1,2", "3,two", "one,4"));
    expect(stderr).toMatch(/stdin:3: .*"two"/);
  },
);

test("each group keeps to its own currency, among thousands", async () => {
  const letter = (at) => String.fromCharCode(65 + (Math.floor(at) % 26));
  const signs = [..."$€£"].flatMap((sign) =>
    Array.from({ length: 676 }, (_, at) => letter(at / 26) + letter(at) + sign),
  );
  const rows = signs.map((sign, at) => `${at},${sign}1.50`);
  const sum = (...more) => csvu(["groupby", "-g", "k", "-a", "s=sum:x"], lines("k,x", ...rows, ...more));
  expect((await sum(...rows)).stdout).toBe(lines("k,s", ...signs.map((_, at) => `${at},3`)));
  expect((await sum("2027,AA$1.50")).stderr).toContain("two currencies in one total, ZZ£ and AA$");
});
