import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

function join(left, right, args) {
  inFolder({ "l.csv": left, "r.csv": right });
  return csvu(["join", "l.csv", "r.csv", ...args.split(" ")]);
}

/** Rows with whole cents and days, which the files spell as decimals and dates. `base` makes the amounts long. */
function table(random, prefix, most, { spread, base }) {
  const value = (limit) => (random.oneIn(15) ? undefined : random.below(limit));
  const rows = random.some(most, () => ({
    k: random.pick(["a", "a", "a", "a", "b", ""]),
    cents: value(spread[0]),
    day: value(spread[1]),
  }));
  const amount = (cents) => String(base + BigInt(cents) + 1000n).replace(/..$/, ".$&");
  const date = (day) => new Date(Date.UTC(2024, 1, 20 + day)).toISOString().slice(0, 10);
  const cells = rows.map(({ k, cents, day }, at) =>
    [prefix + at, k, cents === undefined ? "" : amount(cents), day === undefined ? "NA" : date(day)].join(),
  );
  return { rows, text: lines("id,k,amount,day", ...cells) };
}

/** The pairs of positions that comparing all rows gives. */
function allPairs(left, right, { on, within, asOf, once }) {
  const gap = ([l, r], field) => Math.abs(left[l][field] - right[r][field]);
  const pairs = left.flatMap((row, l) => {
    const found = right
      .map((_, r) => [l, r])
      .filter(([, r]) => !on || (row.k !== "" && row.k === right[r].k))
      .filter((pair) => within.every(([field, most]) => gap(pair, field) <= most));
    if (!asOf) return found;
    const earlier = found.filter(([, r]) => right[r][asOf] <= row[asOf]);
    return earlier.sort((a, b) => gap(b, asOf) - gap(a, asOf)).slice(-1);
  });
  if (!once) return pairs;
  // Every tolerance divides 60, so these shares are whole numbers.
  const distance = (pair) =>
    asOf ? gap(pair, asOf) : within.reduce((sum, [field, most]) => sum + (most && (gap(pair, field) * 60) / most), 0);
  const taken = [];
  for (const pair of pairs.sort((a, b) => distance(a) - distance(b))) {
    if (taken.every(([l, r]) => l !== pair[0] && r !== pair[1])) taken.push(pair);
  }
  return taken;
}

function expectedIds(left, right, pairs, how) {
  const ids = left.flatMap((_, l) => {
    const own = pairs.filter((pair) => pair[0] === l).map(([, r]) => `l${l} r${r}`);
    if (how === "semi" || how === "anti") return own.length > 0 === (how === "semi") ? [`l${l}`] : [];
    return own.length === 0 && (how === "left" || how === "full") ? [`l${l}`] : own;
  });
  const alone = right.flatMap((_, r) => (pairs.some((pair) => pair[1] === r) ? [] : [`r${r}`]));
  return how === "right" || how === "full" ? [...ids, ...alone] : ids;
}

const idsOf = (stdout) =>
  stdout
    .split("\n")
    .slice(1, -1)
    .map((line) => line.match(/[lr]\d+/g).join(" "));

test.each(["inner", "left", "right", "full", "semi", "anti"])("--how %s equals comparing all pairs", async (how) => {
  const random = new SeededRandom(how);
  for (let round = 0; round < 16; round++) {
    const shape = {
      spread: [random.pick([1, 4, 30, 300]), random.pick([1, 4, 40])],
      base: random.pick([0n, 0n, 0n, 10n ** 14n, 10n ** 16n, 10n ** 19n]),
    };
    const [left, right] = [table(random, "l", 60, shape), table(random, "r", 120, shape)];
    const within = ["cents", "day"].filter(() => !random.oneIn(3)).map((field) => [field, random.pick([0, 1, 3, 20])]);
    const asOf = within.length === 0 || random.oneIn(4) ? random.pick(["cents", "day"]) : undefined;
    const [on, once] = [random.oneIn(3), random.oneIn(2)];
    const args = [
      `--how ${how} --memory ${random.pick(["1", "1G"])} --threads ${random.pick([1, 2])}`,
      ...within.map(([field, most]) => (field === "day" ? `--within day:${most}d` : `--within amount:${most / 100}`)),
      ...[asOf && `--as-of ${asOf === "day" ? "day" : "amount"}`, on && "--on k", once && "--once"].filter(Boolean),
    ].join(" ");
    const { stdout, stderr } = await join(left.text, right.text, args);
    const pairs = allPairs(left.rows, right.rows, { on, within, asOf, once });
    expect(idsOf(stdout), args).toEqual(expectedIds(left.rows, right.rows, pairs, how));
    const alone = [left, right].map(({ rows }, side) => rows.length - new Set(pairs.map((pair) => pair[side])).size);
    const note = new RegExp(`note: ${alone[0]} of .* l.csv and ${alone[1]} of .* r.csv found no partner`);
    expect(stderr, args).toMatch(alone[0] + alone[1] > 0 ? note : /^$/);
  }
});

test("--as-of agrees with DuckDB's ASOF JOIN", async () => {
  const random = new SeededRandom("as of");
  const time = (minute) => new Date(Date.UTC(2024, 0, 1, 0, minute)).toISOString().slice(0, 19);
  const rows = () => Array.from({ length: 400 }, () => `${random.pick(["a", "b", "c"])},${time(random.below(3000))}`);
  // DuckDB leaves open which of two equal RIGHT rows it takes.
  const left = lines("id,k,t", ...rows().map((row, at) => `l${at},${row}`));
  const right = lines("id,k,t", ...[...new Set(rows())].map((row, at) => `r${at},${row}`));
  const { stdout } = await join(left, right, "--on k --as-of t --how left");
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const result = await connection.runAndReadAll(
    "select concat_ws(' ', l.id, r.id) from 'l.csv' l asof left join 'r.csv' r on l.k = r.k and l.t >= r.t",
  );
  connection.closeSync();
  instance.closeSync();
  expect(idsOf(stdout).sort()).toEqual(result.getRows().flat().sort());
});

test.each([
  ["1.1", "0.8", "0.3", true],
  ["1.1", "0.8", "0.29999999999999999999", false],
  ["0.30000000000000000001", "0.2", "0.1", false],
  ["0.30000000000000004", "0.2", "0.1", false],
  ["0.30000000000000004", "0.4", "0.1", true],
  ['"£1,200.00"', "1199.99", "0,01", true],
  ["-0.01", "0.01", "0.02", true],
  ["31.01.2024", "2024-02-01T12:00:00", "1.5d", true],
  ["2024-01-01T12:00:00+02:00", "2024-01-01T10:30:00Z", "30m", true],
  ["2024-01-01T00:00:00.000000001", "2020-01-01", "1461d", false],
  ["09:00", "11:00", "2h", true],
])("%s and %s are within %s: %s", async (left, right, amount, isMatch) => {
  const { stdout } = await join(`v,id\n${left},l0\n`, `v,id\n${right},r0\n`, `--within v:${amount}`);
  expect(stdout).toMatch(/^v,id,v_2,id_2\n/);
  expect(idsOf(stdout)).toEqual(isMatch ? ["l0 r0"] : []);
});

test.each(["a,b:1", "a:1,b:1", "a=a,b=b:1"])("--within takes the list %s", async (list) => {
  const { stdout } = await join("a,b\n1,1\n", "a,b\n2,3\n2,2\n3,2\n", `--within ${list}`);
  expect(stdout).toBe("a,b,a_2,b_2\n1,1,2,2\n");
});

test.each([
  ["v\n1\nsoon\n", "v\n1\n", "--within v:1", 'l.csv:3: "soon" in field "v" is not a number'],
  ["v\n2024-01-01\n", "v\n5\n", "--as-of v", 'r.csv:2: "5" in field "v" is not a date'],
  ["v\n1\n", "v\n1\n", "--within v:1d", "has numbers, but --within gives a length of time; drop the unit"],
  ["v\n2024-01-01\n", "v\n1\n", "--within v:1d", 'r.csv:2: "1" in field "v" is not a date'],
  ["v\n2024-01-01\n", "v\n2024-01-01\n", "--within v:3", "needs a unit"],
  ["v\n2024-01-01\n", "v\n10:00\n", "--as-of v", "has times of day"],
  ["v\n1\n", "v\n1\n", "--within v", "takes FIELD:AMOUNT"],
  ["v\n1\n", "v\n1\n", "--within v:-1", "takes FIELD:AMOUNT"],
  ["v\n1\n", "v\n1\n", "--as-of v --how cross", "takes no --as-of"],
])("refuses %j and %j with %s", async (left, right, args, message) => {
  expect(await join(left, right, args)).toMatchObject({ exit: 2, stderr: expect.stringContaining(message) });
});
