import { DuckDBInstance } from "@duckdb/node-api";
import { afterAll, expect, test } from "vitest";
import { CallContext, FUNCTIONS } from "../../../../src/engines/expr/functions/index.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";

const random = new SeededRandom("dates");
const [HOUR, DAY] = [3_600_000, 86_400_000];
const CHANGES = ["2024-03-10", "2024-03-31", "2024-04-06", "2024-10-05", "2024-10-27", "2024-11-03", "2011-12-30"];
const ZONES = ["Europe/Oslo", "America/New_York", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia"];

const iso = (time) => new Date(time).toISOString().slice(0, 19);
const call = (name, ...values) => String(FUNCTIONS.get(name)!.call(new CallContext(), values));

/** Mostly near the end of a year, of February or of another month. */
function anyTime() {
  const year = random.pick([1900, 1969, 2000, 2024, 2100, 1600 + random.below(800)]);
  const day = Date.UTC(
    year,
    random.pick([0, 2, random.below(12)]),
    random.oneIn(4) ? random.below(28) : 3 - random.below(7),
  );
  return iso(day + (random.oneIn(2) ? 0 : random.below(DAY)));
}

const instance = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
const database = await instance.connect();
afterAll(() => {
  database.closeSync();
  instance.closeSync();
});

const rows = Array.from({ length: 600 }, () => ({ a: anyTime(), b: anyTime(), n: random.below(121) - 60 }));
const halfHours = CHANGES.flatMap((day) =>
  Array.from({ length: 60 }, (_, at) => iso(Date.parse(day) + (at * HOUR) / 2)),
);
await database.run(`
  set TimeZone = 'UTC';
  create table dates (a timestamp, b timestamp, n integer);
  insert into dates values ${rows.map(({ a, b, n }) => `('${a}', '${b}', ${n})`)};
  create table changes (a timestamp);
  insert into changes values ${halfHours.map((a) => `('${a}')`)};
  create macro iso(t) as strftime(t, '%Y-%m-%dT%H:%M:%S')`);

async function column(expression, table = "dates") {
  return (await database.runAndReadAll(`select (${expression})::varchar from ${table} order by rowid`))
    .getRows()
    .flat();
}

test.each(["year", "quarter", "month", "week", "day", "weekday", "hour", "minute"])("%s", async (name) => {
  expect(rows.map(({ a }) => call(name, a))).toEqual(await column(`${name === "weekday" ? "isodow" : name}(a)`));
});

test.each(["year", "quarter", "month", "week", "day", "hour"])("startOf the %s", async (unit) => {
  const start = `date_trunc('${unit}', a)`;
  expect(rows.map(({ a }) => call("startOf", a, unit))).toEqual(
    await column(unit === "hour" ? `iso(${start})` : `${start}::date`),
  );
});

test.each(["years", "quarters", "months", "weeks", "days", "hours", "minutes", "seconds"])(
  "add and diff in %s",
  async (unit) => {
    expect(rows.map(({ a, n }) => call("add", a, n, unit))).toEqual(await column(`iso(a + to_${unit}(n))`));
    expect(rows.map(({ a, b }) => call("diff", a, b, unit))).toEqual(await column(`date_sub('${unit}', b, a)`));
  },
);

test("fromEpoch", async () => {
  const milliseconds = await column("epoch_ms(a)");
  expect(milliseconds.map((count) => call("fromEpoch", count, "ms"))).toEqual(rows.map(({ a }) => `${a}Z`));
});

test.each(ZONES)("toZone keeps the moment and shows the clock of %s around its changes", async (zone) => {
  const converted = halfHours.map((a) => call("toZone", a, zone));
  expect(converted.map((text) => text.slice(0, 19))).toEqual(
    await column(`iso(timezone('${zone}', a::timestamptz))`, "changes"),
  );
  expect(converted.map((text) => iso(Date.parse(text)))).toEqual(halfHours);
});

test.each(ZONES)("toZone reads the clock of %s, and takes the first of a time that repeats", async (zone) => {
  // DuckDB takes the second.
  const moment = `timezone('${zone}', a)`;
  const candidates = `[${moment} - to_minutes(60), ${moment} - to_minutes(30)]`;
  const first = `coalesce(list_filter(${candidates}, lambda t: timezone('${zone}', t) = a)[1], ${moment})`;
  expect(halfHours.map((a) => call("toZone", a, "UTC", zone))).toEqual(await column(`iso(${first}) || 'Z'`, "changes"));
});
