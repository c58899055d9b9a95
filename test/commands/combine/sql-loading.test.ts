import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Workspace } from "../../../src/core/table/index.js";
import { connect } from "../../../src/support/duckdb/index.js";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

test("vectors hold each cell's value, whatever its length, spelling and batch", async () => {
  const random = new SeededRandom("sql vectors");
  const text = () => random.some(30, () => random.pick(["a", "é", "😀", "z"])).join("");
  const amount = () => {
    const units = random.below(10 ** random.below(10)) + 1;
    return random.pick([
      [`${units},5`, `${units}.50`],
      [`-${units},25`, `-${units}.25`],
      [`${units}`, `${units}.00`],
      ["1.234,5", "1234.50"],
      [`-${units}000000000000000,01 €`, `-${units}000000000000000.01`],
      ["NA", ""],
    ]);
  };
  const day = () =>
    random.pick([
      ["2024-02-29", "2024-02-29"],
      ["31.01.2024", "2024-01-31"],
      ["", ""],
    ]);
  // The last row gives a column of plain integers its decimals.
  const rows = Array.from({ length: 4500 }, (_, at) => [
    Array(2).fill(text()),
    amount(),
    day(),
    at === 4499 ? ["0,125", "0.125"] : [`${at}`, `${at}.000`],
  ]);
  const input = lines("unused;t;n;d;late", ...rows.map((row) => `x;${row.map(([cell]) => cell).join(";")}`));
  const stdout = lines("t,n,d,late", ...rows.map((row) => row.map(([, value]) => value).join()));
  expect(await csvu(["sql", "SELECT t, n, d, late FROM input", "--memory", "1M"], input)).toMatchObject({ stdout });
});

test("a result's exact numbers have the digits that DuckDB gives them, at every size", async () => {
  const sizes =
    "SELECT sign * ((1::HUGEINT << bits::INT) + step) AS n FROM range(100) a(bits), range(-1, 2) b(step), range(-1, 2) c(sign)";
  const values = [
    "n",
    "TRY_CAST(n AS BIGINT)",
    "TRY_CAST(n AS DECIMAL(10,2))",
    "TRY_CAST(n AS DECIMAL(18,0))",
    "TRY_CAST(n || 'e-3' AS DECIMAL(18,3))",
    "TRY_CAST(n || 'e-2' AS DECIMAL(19,4))",
    "TRY_CAST(n || 'e-30' AS DECIMAL(38,30))",
  ];
  const select = (cast) =>
    csvu(["sql", `SELECT ${values.map((value, at) => `${value}${cast} AS c${at}`).join()} FROM (${sizes}) ORDER BY n`]);
  const { stdout } = await select("");
  expect(stdout.split("\n")).toHaveLength(902);
  expect(stdout).toBe((await select("::VARCHAR")).stdout);
});

test("every day keeps its value, in any year", async () => {
  const years = ["0001", "0100", "1600", "1900", "1969", "1970", "2000", "2023", "2024", "9999"];
  const days = years.flatMap((year) =>
    Array.from({ length: 365 }, (_, day) =>
      new Date(Date.parse(`${year}-01-01`) + day * 86_400_000).toJSON().slice(0, 10),
    ),
  );
  const { stdout } = await csvu(["sql", "SELECT d + 0 AS d FROM input"], lines("d", ...days, "31.12.1899"));
  expect(stdout).toBe(lines("d", ...days, "1899-12-31"));
});

test.each([
  ["SELECT #2 AS v FROM input", "2"],
  ["SELECT y AS v FROM input t(x, y)", "2"],
  ["SELECT t.to_json() ->> 'b' || length(t::VARCHAR) AS v FROM input t", "216"],
  ["SELECT length(input::VARCHAR) AS v FROM input", "16"],
  ["SELECT greatest(*COLUMNS('.')) AS v FROM input", "2"],
  ["SELECT count(*) AS v FROM pragma_table_info('input'), input", "2"],
  ["SELECT count(*) AS v FROM input", "1"],
])("%s finds the columns that it does not name", async (query, value) => {
  expect(await csvu(["sql", query], "a,b\n1,2\n")).toMatchObject({ stdout: lines("v", value) });
});

test("a misspelt column gets the name of one that the query does not use", async () => {
  const { stderr } = await csvu(["sql", "SELECT id, amont FROM input"], "id,amount\n1,2\n");
  expect(stderr).toContain('"amount"');
});

test.each([
  [16, 64, "2"],
  [5, 512, "5"],
])("DuckDB gets no more of %i threads than %i MiB can serve", async (threads, mebibytes, expected) => {
  const workspace = new Workspace(0);
  const connection = await connect(workspace, { threads, spill: { folder: "", memory: mebibytes * 2 ** 20 } });
  const rows = await (await connection.run("SELECT current_setting('threads')::VARCHAR")).getRows();
  workspace.dispose();
  expect(rows).toEqual([[expected]]);
});

test("groups and ties come in one order, with any --threads", async () => {
  const query = "SELECT range % 50000 AS k, sum(1 / (range + 1)) AS s FROM range(1000000) GROUP BY 1";
  const ordered = `SELECT md5(string_agg(k || ':' || s, ',')) AS h FROM (${query})`;
  const run = async (threads) => (await csvu(["sql", ordered, "--threads", threads])).stdout;
  expect(await run("1")).toMatch(/^h\n\w{32}\n$/);
  expect(await run("4")).toBe(await run("1"));
  expect((await csvu(["sql", "SELECT current_setting('threads') n", "--threads", "4"])).stdout).toBe("n\n1\n");
});

test("DuckDB keeps to --memory with a private folder, which is gone after a failure too", async () => {
  inFolder({});
  vi.stubEnv("TMPDIR", process.cwd());
  const settings = "current_setting('memory_limit') || ' in ' || current_setting('temp_directory')";
  const { stderr } = await csvu(["sql", `SELECT error(${settings})`, "--memory", "216M"]);
  vi.unstubAllEnvs();
  expect(stderr).toContain(`200.0 MiB in ${process.cwd()}/csvu-`);
  expect(readdirSync(".")).toEqual([]);
});

test("timestamps keep their microseconds in any year, layout and zone", async () => {
  const cases = [
    ["31.01.2024 14:30:05", "2024-01-31T14:30:05"],
    ["1.2.2024", "2024-02-01T00:00:00"],
    ["1969-12-31T23:59:59.999999Z", "1969-12-31T23:59:59.999999"],
    ["9999-12-30T23:00:00.000001-02:00", "9999-12-31T01:00:00.000001"],
    ["0001-01-01 00:00:00.654321", "0001-01-01T00:00:00.654321"],
    ["NA", ""],
    ["3rd March 2024 1:05 pm", "2024-03-03T13:05:00"],
    ["2016-12-31 23:59:60", "2017-01-01T00:00:00"],
  ];
  const table = (side) => `n,t\n${cases.map((pair, at) => `${at},${pair[side]}\n`).join("")}`;
  expect((await csvu(["sql", "from stdin"], table(0))).stdout).toBe(table(1));
});
