import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const TABLE = lines("id,day,ms", "1,15.01.2023,900", "2,15.01.2024,4000", "3,25.03.2022,timeout", "4,31.02.2024,80");
const sql = (query, ...args) => csvu(["sql", query, ...args], TABLE);
const BAD_DAY = 'stdin:5: field "day" is text: most of its cells are dates, but "31.02.2024" is not; ';
const BAD_NUMBER = 'stdin:4: field "ms" is text: most of its cells are numbers, but "timeout" is not; ';

test.each([
  ["FROM input WHERE day >= '2024-01-01'", BAD_DAY],
  ["FROM input WHERE day BETWEEN '2024-01-01' AND '2024-12-31'", BAD_DAY],
  ["FROM input WHERE day = '2024-01-15'", BAD_DAY],
  ["FROM input WHERE day IN ('2024-01-15', '2024-01-16')", BAD_DAY],
  ["SELECT max(d) FROM (SELECT day AS d FROM input)", BAD_DAY],
  ["SELECT id, row_number() OVER (ORDER BY day) FROM input", BAD_DAY],
  ["SELECT a.id FROM input a JOIN input b ON a.ms < b.ms", BAD_NUMBER],
  ["SELECT max(ms), min(id), count(day) FROM input", BAD_NUMBER],
  ["SELECT id FROM input ORDER BY ms DESC LIMIT 1", BAD_NUMBER],
  ["SELECT avg(ms) FROM input", BAD_NUMBER],
  ["SELECT id FROM input WHERE ms > 1000", BAD_NUMBER],
])("%s names the cell that made the column text", async (query, message) => {
  const { exit, stdout, stderr } = await sql(query);
  expect({ exit, stdout }).toEqual({ exit: 2, stdout: "" });
  expect(stderr).toContain(message);
});

test.each([
  [["SELECT id FROM input WHERE ms = 'timeout' OR day = '31.02.2024'"], lines("id", "3", "4")],
  [["SELECT max(TRY_CAST(ms AS INT)) AS n, count(DISTINCT ms) AS k FROM input"], lines("n,k", "4000,4")],
  [["SELECT column_type AS t FROM (SUMMARIZE input)"], lines("t", "BIGINT", "VARCHAR", "VARCHAR")],
  [["SELECT id FROM input WHERE ms LIKE '%00'"], lines("id", "1", "2")],
  [["SELECT id FROM input WHERE day >= '2024-01-01'", "--missing", "31.02.2024"], lines("id", "2")],
  [["SELECT max(ms) AS n FROM input", "--missing", "timeout"], lines("n", "4000")],
  [["SELECT max(ms) AS n FROM input", "--text"], lines("n", "timeout")],
])("%j needs no order of values, or has been given one", async (args, stdout) => {
  expect(await sql(...args)).toEqual({ exit: 0, stdout, stderr: "" });
});

test("a full listing is sorted as text, with a note", async () => {
  const { exit, stdout, stderr } = await sql("SELECT ms FROM input ORDER BY ms");
  expect({ exit, stdout }).toEqual({ exit: 0, stdout: lines("ms", "4000", "80", "900", "timeout") });
  expect(stderr).toContain('stdin:4: note: field "ms" is sorted as text');
});

test.each([
  ["mostly words", lines("a", "x", "y", "7")],
  ["codes", lines("a", "02134", "10001", "y")],
])("a column of %s is plain text", async (_, table) => {
  expect(await csvu(["sql", "SELECT max(a) AS a FROM input"], table)).toEqual({
    exit: 0,
    stdout: "a\ny\n",
    stderr: "",
  });
});

test("no row is deleted by the order of its text", async () => {
  inFolder({ "t.csv": TABLE });
  const { exit, stderr } = await csvu(["sql", "--inplace", "DELETE FROM t WHERE day < '2024-01-01'", "t.csv"]);
  expect({ exit, table: readFileSync("t.csv", "utf8") }).toEqual({ exit: 2, table: TABLE });
  expect(stderr).toContain('t.csv:5: field "day" is text');
});

test("the cell can be mended in place", async () => {
  inFolder({ "t.csv": TABLE });
  const update = "UPDATE t SET day = '29.02.2024' WHERE day = '31.02.2024'";
  expect((await csvu(["sql", "--inplace", update, "t.csv"])).exit).toBe(0);
  expect((await csvu(["sql", "SELECT max(day) AS d FROM t", "t.csv"])).stdout).toBe("d\n2024-02-29\n");
});

test("a total that overflows 38 digits is made of doubles, and the others stay exact", async () => {
  const table = `y,n\n1.3888474563509289e-11,9007199254740993\n${"5000000000.5,1\n".repeat(400)}`;
  const query = "SELECT round(sum(y)) AS s, round(avg(DISTINCT y)) AS a, sum(n) AS n FROM input";
  const stdout = lines("s,a,n", "2000000000200,2500000000,9007199254741393");
  expect(await csvu(["sql", query], table)).toEqual({ exit: 0, stdout, stderr: "" });
});
