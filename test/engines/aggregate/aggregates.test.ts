import { afterEach, expect, test, vi } from "vitest";
import { allocationCount } from "../../../src/core/kernel/index.js";
import { TempFile } from "../../../src/core/spill/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const FUNCTIONS = "count missing distinct sum mean min max median p5 p90 var psd first last mode list".split(" ");
const GROUPBY = ["groupby", "-g", "k", ...FUNCTIONS.flatMap((name) => ["-a", `${name}:x`])];
const STATS = ["stats", ...FUNCTIONS.flatMap((name) => ["-a", name])];

function randomRows(seed, withLong) {
  const random = new SeededRandom(seed);
  const groups = [3, 60, 700][seed % 3];
  const number = () =>
    withLong && random.oneIn(20) ? `1.${"0".repeat(17)}${random.below(99)}` : String((random.below(900) - 300) / 4);
  return Array.from({ length: 3000 }, () => [`k${random.below(groups)}`, random.oneIn(9) ? "NA" : number()]);
}

const tableOf = (rows) => lines("k,x", ...rows.map((row) => row.join(",")));

afterEach(() => vi.restoreAllMocks());

test.each([0, 1, 2, 3])("a tiny --memory gives the same results (seed %i)", async (seed) => {
  const input = tableOf(randomRows(seed, seed % 2 === 1));
  for (const args of [GROUPBY, STATS]) {
    const write = vi.spyOn(TempFile.prototype, "write").mockClear();
    const roomy = await csvu(args, input);
    expect([roomy.exit, write.mock.calls.length]).toEqual([0, 0]);
    const pieces = allocationCount();
    expect(await csvu([...args, "--memory", "16K"], input)).toEqual(roomy);
    expect(write).toHaveBeenCalled();
    expect(allocationCount()).toBe(pieces);
  }
});

test.each(["64K", "512M"])("counts more different cells than it lists, with --memory %s", async (memory) => {
  const random = new SeededRandom(1);
  const rows = Array.from({ length: 90_000 }, () => [`k${random.below(300) % 299}`, `v${random.below(40_000)}`]);
  const groups = new Map(rows.map(([key]) => [key, new Set()]));
  for (const [key, cell] of rows) groups.get(key).add(cell);
  const run = async (...args) => (await csvu([...args, "--memory", memory], tableOf(rows))).stdout;
  expect(await run("groupby", "-g", "k", "-a", "distinct:x")).toBe(
    lines("k,x_distinct", ...Array.from(groups, ([key, cells]) => `${key},${cells.size}`)),
  );
  expect(await run("stats", "-a", "distinct")).toBe(
    lines("field,type,distinct", `k,string,${groups.size}`, `x,string,${new Set(rows.map((row) => row[1])).size}`),
  );
});

test.each([0, 1, 2])("agrees with plain arithmetic (seed %i)", async (seed) => {
  const rows = randomRows(seed, false);
  const { stdout } = await csvu(GROUPBY, tableOf(rows));
  const results = stdout.trimEnd().split("\n").slice(1);
  expect(results.map((line) => line.split(",")[0])).toEqual([...new Set(rows.map(([key]) => key))]);
  for (const line of results) {
    const [key, ...cells] = line.split(",");
    const all = rows.filter((row) => row[0] === key).map((row) => row[1]);
    const values = all.filter((cell) => cell !== "NA").map(Number);
    const count = values.length;
    if (count < 2) continue;
    const sorted = [...values].sort((a, b) => a - b);
    const sum = values.reduce((total, value) => total + value);
    const spread = values.reduce((total, value) => total + (value - sum / count) ** 2, 0);
    const percentile = (share) => {
      const at = share * (count - 1);
      return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
    };
    const often = values.map((value) => values.filter((other) => other === value).length);
    const expected = [
      ...[count, all.length - count, new Set(values).size, sum, sum / count],
      ...[0, 1, 0.5, 0.05, 0.9].map(percentile),
      ...[spread / (count - 1), Math.sqrt(spread / count)],
      ...[values[0], values.at(-1), values[often.indexOf(Math.max(...often))]],
    ];
    expect(cells.pop()).toBe(values.join(";"));
    expect(cells.map(Number)).toEqual(expected.map((value) => expect.closeTo(value, 8)));
  }
});
