import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines, startCsvu } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const folder = () => Object.fromEntries(readdirSync("db").map((name) => [name, read(`db/${name}`)]));

async function edited(content, text, ...args) {
  inFolder({ "t.csv": content });
  expect(await csvu(["sql", "--inplace", text, "t.csv", ...args])).toMatchObject({ exit: 0, stderr: "" });
  expect(readdirSync(".")).toEqual(["t.csv"]);
  return read("t.csv");
}

test("unchanged cells and records keep their bytes, and new rows go last", async () => {
  const old = '\ufeffid;sum;note\r\n"1";1.200,5;NA\r\n\r\n2;NA;"x"\r\n3;7,25;y\r\n4;1,0;z';
  const text =
    "INSERT INTO input VALUES (0, 3, 'a;b'); DELETE FROM input WHERE id = 3; UPDATE input SET note = 'n' WHERE id < 3 AND id > 0";
  expect(await edited(old, text)).toBe(
    '\ufeffid;sum;note\r\n"1";1.200,5;n\r\n\r\n2;NA;"n"\r\n4;1,0;z\r\n0;3,00;"a;b"\r\n',
  );
});

test.each([
  ["UPDATE t SET p = p * 1.0625, n = n / 2", "2.5,1.59375,a"],
  ["UPDATE t SET p = p / 7", "5,0.214285714,a"],
  ["UPDATE t SET n = n // 2, p = 2, s = s || n || p", "2,2.00,a51.50"],
  ["UPDATE t SET n = n + 0.5; UPDATE t SET s = n", "5.5,1.50,5.5"],
  ["UPDATE t SET (n, p) = (0.25, 0.125)", "0.25,0.125,a"],
  ["UPDATE t AS u SET p = v FROM (SELECT 0.001 AS v) WHERE u.s IS DISTINCT FROM 'b'", "5,0.001,a"],
  ["INSERT INTO t (p, n) VALUES ('0.125', 1.5)", "5,1.50,a\n1.5,0.125,"],
  ["INSERT INTO t BY NAME SELECT 0.125 AS p", "5,1.50,a\n,0.125,"],
  ["INSERT INTO t SELECT n + 1, p / 4, s || n FROM t", "5,1.50,a\n6,0.375,a5"],
  ["MERGE INTO t USING (SELECT 5 AS n) u USING (n) WHEN MATCHED THEN UPDATE SET p = 0.125", "5,0.125,a"],
  ["UPDATE t SET p = 0.1234567890123, n = 1e-12", "0.000000000001,0.1234567890123,a"],
  ["INSERT INTO t VALUES (DEFAULT, 1 / 4, 'b'), ('7', 0.125, 'c')", "5,1.50,a\n,0.25,b\n7,0.125,c"],
  ["INSERT INTO t DEFAULT VALUES", '5,1.50,a\n"",,'],
  ["CREATE SEQUENCE q; UPDATE t SET n = nextval('q')", "1,1.50,a"],
  ["WITH w AS (SELECT 0.125 AS v) INSERT INTO t (p) FROM w", "5,1.50,a\n,0.125,"],
  ["MERGE INTO t USING (SELECT 6 n, 0.125 p) u USING (n) WHEN NOT MATCHED THEN INSERT BY NAME", "5,1.50,a\n6,0.125,"],
  [
    "MERGE INTO t USING (SELECT 6 m) ON n = m WHEN NOT MATCHED AND m > 1 THEN INSERT (p) VALUES (m / 16) WHEN NOT MATCHED BY SOURCE THEN DELETE",
    ",0.375,",
  ],
  [
    "ALTER TABLE t ADD PRIMARY KEY (s); INSERT INTO t VALUES (1, 1, 'a') ON CONFLICT DO UPDATE SET n = n + excluded.n",
    "6,1.50,a",
  ],
  ["UPDATE t SET p = 123456789012.5 / 7", "5,17636684144.6429,a"],
  ["BEGIN; UPDATE main.t SET p = NULL; COMMIT", "5,,a"],
])("a stored number is not rounded to its column: %s", async (text, rows) => {
  expect(await edited("n,p,s\n5,1.50,a\n", text)).toBe(lines("n,p,s", rows));
});

test("a parameter keeps its decimals too", async () => {
  expect(await edited("n,p\n5,1.50\n", "UPDATE t SET p = ? WHERE n = ?", "--param", "0.125", "--param", "5")).toBe(
    "n,p\n5,0.125\n",
  );
});

test.each([
  ["31.01.2024", "2025-03-05", "05.03.2025"],
  ["1/31/2024", "2025-03-05", "3/5/2025"],
  ["31/12/2024", "2025-03-05", "05/03/2025"],
  ["2024/01/31", "2025-03-05", "2025/03/05"],
  ["31 Jan 2024", "2025-03-15", "15 Mar 2025"],
  ["2024-01-31 10:00", "2025-03-05 07:08:00", "2025-03-05 07:08"],
  ["31.01.2024 10:00", "2025-03-05 07:08:09", "05.03.2025 07:08:09"],
  ["2024-01-31T10:00:00+02:00", "2025-03-05 23:00:00", "2025-03-06T01:00:00+02:00"],
  ["TRUE", "false", "FALSE"],
])("beside %s, %s is stored as %s", async (old, value, stored) => {
  expect(await edited(lines("k,d", `1,${old}`), `INSERT INTO t VALUES (2, '${value}')`)).toBe(
    lines("k,d", `1,${old}`, `2,${stored}`),
  );
});

test("a time keeps its hour among dates, and its offset counts", async () => {
  const text = "UPDATE t SET d = ? WHERE k = 2; INSERT INTO t VALUES (3, '2025-03-05T07:08:00+02:00')";
  expect(await edited("k,d\n1,1.1.2024\n2,31.1.2024\n", text, "--param", "2025-03-05 07:08:09")).toBe(
    "k,d\n1,1.1.2024\n2,5.3.2025 07:08:09\n3,5.3.2025 05:08\n",
  );
});

test.each([
  "UPDATE t SET zip = '02134'",
  "UPDATE t SET zip = '0' || 2134",
  "UPDATE t SET (ok, zip) = (true, '+2134')",
  "UPDATE t SET zip = '01.5'",
  "UPDATE t SET ok = 'yes'",
  "INSERT INTO t VALUES (1, true), ('02134', true)",
  "INSERT INTO t BY NAME SELECT '02134' AS zip",
  "MERGE INTO t USING (SELECT '02134' AS z) ON true WHEN MATCHED THEN UPDATE SET zip = z",
])("text that its column would respell is refused, and --text stores it: %s", async (text) => {
  const old = "zip,ok\n90210,true\n";
  inFolder({ "t.csv": old });
  const result = await csvu(["sql", "--inplace", text, "t.csv"]);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(/would not be stored as it is.*--text/) });
  expect(read("t.csv")).toBe(old);
  expect(await edited(old, text, "--text")).toMatch(/[0+]2134|01\.5|yes/);
});

test("an untouched cell keeps a leading U+FEFF", async () => {
  expect(await edited("n,s\n1,\ufeffa\n", "UPDATE t SET n = 2")).toBe("n,s\n2,\ufeffa\n");
});

test("ALTER keeps the text of the fields that stay", async () => {
  const text =
    "ALTER TABLE t DROP a; ALTER TABLE t RENAME b TO c; ALTER TABLE t ADD d DECIMAL(4,2) DEFAULT 1; DELETE FROM t WHERE rowid = 9";
  expect(await edited("a;b;rowid;B\nx;1,5;9;NA\ny;2,25;0;1\nz;NA;0;2\n", text)).toBe(
    "c;rowid;B;d\n2,25;0;1;1,00\nNA;0;2;1,00\n",
  );
});

test("rows are still told apart after most of a large table is deleted", async () => {
  const rows = Array.from({ length: 130_000 }, (_, index) => `${index},"${index}"\n`);
  expect(await edited(`a,b\n${rows.join("")}`, "DELETE FROM t WHERE a < 129999")).toBe('a,b\n129999,"129999"\n');
}, 30_000);

test("a change to the same values leaves the file untouched, and a last query is printed", async () => {
  inFolder({ "t.csv": "a,b\n1.5,NA\n2.25,1\n" });
  const { ino } = statSync("t.csv");
  const { stdout } = await csvu([
    "sql",
    "--inplace",
    "--to",
    "jsonl",
    "UPDATE t SET a = a + 0; SELECT sum(a) AS s FROM t",
    "t.csv",
  ]);
  expect(stdout).toBe('{"s":3.75}\n');
  expect(statSync("t.csv").ino).toBe(ino);
});

const DB = { "db/a.csv": "n;s\n1;x\n", "db/b.csv": "n\n2\n" };
const UNCHANGED = { "a.csv": "n;s\n1;x\n", "b.csv": "n\n2\n" };

test.each([
  ["CREATE TABLE c AS SELECT n * 2 AS m FROM a; DROP TABLE IF EXISTS b", { "a.csv": "n;s\n1;x\n", "c.csv": "m\n2\n" }],
  ["CREATE TABLE IF NOT EXISTS b (z INT); CREATE TABLE c (z INT); DROP TABLE c", UNCHANGED],
  ["ALTER TABLE a RENAME TO c; UPDATE c SET n = 3", { "b.csv": "n\n2\n", "c.csv": "n;s\n3;x\n" }],
  ["CREATE OR REPLACE TABLE a AS SELECT 1 AS p, 2 AS q; TRUNCATE b", { "a.csv": "p;q\n1;2\n", "b.csv": "n\n" }],
  ["DROP TABLE b; ALTER TABLE a RENAME TO b", { "b.csv": "n,s\n1,x\n" }],
])("%s", async (text, files) => {
  inFolder(DB);
  expect(await csvu(["sql", "--inplace", text, "db"])).toEqual({ exit: 0, stdout: "", stderr: "" });
  expect(folder()).toEqual(files);
});

test("-b keeps changed and dropped files", async () => {
  inFolder(DB);
  await csvu(["sql", "--inplace", "-b", ".bak", "DELETE FROM a; DROP TABLE b", "db"]);
  expect(folder()).toEqual({ "a.csv": "n;s\n", "a.csv.bak": "n;s\n1;x\n", "b.csv.bak": "n\n2\n" });
});

test.each([
  "INSERT INTO a VALUES (1, 'x')",
  "WITH w AS (SELECT 1) UPDATE a SET n = 0 WHERE false",
  "delete from a",
  "ALTER TABLE a ADD z INT",
  "CREATE TABLE c (z INT)",
  "DROP TABLE b",
])("%s needs --inplace", async (text) => {
  inFolder(DB);
  expect(await csvu(["sql", text, "db"])).toMatchObject({ exit: 2, stderr: expect.stringContaining("--inplace") });
  expect(folder()).toEqual(UNCHANGED);
});

test.each([
  ["UPDATE b SET n = 'x'", "convert"],
  ["CREATE TABLE b (z INT)", "already exists"],
  ['CREATE TABLE "../up" (z INT)', "no slash"],
  ["UPDATE b SET n = 1; SELECT error('late')", "late"],
  ["ROLLBACK", "ROLLBACK"],
  ["CREATE TEMP TABLE b (z INT)", "would hide a file"],
])("after %s no file is changed", async (text, message) => {
  inFolder(DB);
  const result = await csvu(["sql", "--inplace", `UPDATE a SET n = 9; CREATE TABLE c (z INT); ${text}`, "db"]);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining(message) });
  expect(folder()).toEqual(UNCHANGED);
  expect(readdirSync(".")).toEqual(["db"]);
});

test("a failure in replacing the second file brings the first back", async () => {
  inFolder({ ...DB, "db/b.csv.bak/in-the-way": "" });
  const result = await csvu(["sql", "--inplace", "-b", ".bak", "UPDATE a SET n = 9; UPDATE b SET n = 9", "db"]);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining("b.csv.bak") });
  expect([read("db/a.csv"), read("db/b.csv")]).toEqual(Object.values(UNCHANGED));
});

test("another format may be read but not changed", async () => {
  inFolder({ "t.csv": "a\n1\n", "m.md": "| a |\n| - |\n| 2 |\n" });
  expect((await csvu(["sql", "--inplace", "DELETE FROM m", "t.csv", "m.md"])).stderr).toContain("convert it");
  await csvu(["sql", "--inplace", "INSERT INTO t FROM m", "t.csv", "m.md"]);
  expect(read("t.csv")).toBe("a\n1\n2\n");
});

test("concurrent runs take turns, in whatever order they name their tables", async () => {
  inFolder(DB);
  const steps = ["UPDATE a SET n = n + 1", "UPDATE b SET n = n + 1"];
  const log = "CREATE TABLE IF NOT EXISTS c (z INT); INSERT INTO c VALUES (0)";
  const runs = [0, 1, 2, 3].map(() => startCsvu(["sql", "--inplace", [...steps.reverse(), log].join(";"), "db"]).done);
  expect((await Promise.all(runs)).map(({ stderr }) => stderr)).toEqual(["", "", "", ""]);
  expect(folder()).toEqual({ "a.csv": "n;s\n5;x\n", "b.csv": "n\n6\n", "c.csv": "z\n0\n0\n0\n0\n" });
}, 60_000);
