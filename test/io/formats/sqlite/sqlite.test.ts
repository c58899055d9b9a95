import { DatabaseSync } from "@photostructure/sqlite";
import { readFileSync, writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test } from "vitest";
import { loadSqlite } from "../../../../src/io/formats/sqlite/connection.js";
import { csvu, csvuBytes, inFolder, lines } from "../../../helpers/csvu.js";
import { listing } from "../../../helpers/files.js";
import { printed, refused } from "../../../helpers/results.js";

function database(script, path = "t.db") {
  const connection = new DatabaseSync(path);
  connection.exec(script);
  connection.close();
}

function query(text) {
  const connection = new DatabaseSync("t.db");
  const rows = connection.prepare(text).all();
  connection.close();
  return rows.map((row) => Object.values(row).join("|"));
}

const VALUES = `CREATE TABLE t(n INTEGER, x REAL, s TEXT, b BLOB, ok BOOLEAN); INSERT INTO t VALUES
  (9223372036854775807, 0.1 + 0.2, '007', x'00ff41', 1), (-1, 1e-20, 'a' || char(0, 65533), x'', 0),
  (NULL, NULL, '', NULL, NULL), (0, -0.9999999999999999, NULL, x'5c', 1)`;

test.each(["UTF-8", "UTF-16be"])("every kind of value is read from %s, and copied unchanged", async (encoding) => {
  inFolder();
  database(`PRAGMA encoding = '${encoding}'; ${VALUES}`);
  expect((await csvu(["convert", "t.db"])).stdout).toBe(
    lines(
      "n,x,s,b,ok",
      "9223372036854775807,0.30000000000000004,007,\\x00\\xFFA,true",
      "-1,0.00000000000000000001,a\0\ufffd,,false",
      '"",,,,',
      "0,-0.9999999999999999,,\\x5C,true",
    ),
  );
  expect(await csvu(["convert", "t.db", "-o", "t.db:copy"])).toEqual(printed(""));
  expect(query("SELECT count(*) FROM (SELECT * FROM t INTERSECT SELECT * FROM copy)")).toEqual(["4"]);
});

test("text in another encoding is an error until that is named", async () => {
  inFolder();
  database("CREATE TABLE t(s); INSERT INTO t VALUES ('é'), (CAST(x'636166e9' AS TEXT))");
  expect(await csvu(["convert", "t.db"])).toMatchObject(refused(/t\.db:2: field "s".*--encoding/s));
  expect(await csvu(["convert", "t.db", "--encoding", "windows-1252"])).toEqual(printed(lines("s", "é", "café")));
});

test("one of several tables must be named, and sql has them all", async () => {
  inFolder();
  database("CREATE TABLE a(x); CREATE TABLE b(x); INSERT INTO a VALUES (1), (2); INSERT INTO b VALUES (2)");
  expect(await csvu(["convert", "t.db"])).toMatchObject(refused(/several tables.*t\.db:a/s));
  expect(await csvu(["convert", "t.db:B"])).toEqual(printed(lines("x", "2")));
  expect(await csvu(["sql", "FROM a JOIN b USING (x)", "t.db"])).toEqual(printed(lines("x", "2")));
});

test("info lists the tables of a database, and counts only one that is named", async () => {
  inFolder();
  database("CREATE TABLE a(x); CREATE TABLE b(x); INSERT INTO a VALUES (1), (2)");
  expect(await csvu(["info", "t.db"])).toEqual(printed(lines("key,value", "sheets,a;b")));
  expect(await csvu(["info", "--json", "t.db"])).toEqual(printed(lines('{"sheets":["a","b"]}')));
  expect((await csvu(["info", "t.db:a"])).stdout).toContain("data_row_count,2\n");
  expect(await csvu(["info", "t.db:a", "t.db"])).toMatchObject(refused(/several tables/));
});

test("the hint to name a table can be pasted into a shell", async () => {
  inFolder();
  database('CREATE TABLE "a b"(x); CREATE TABLE c(x)');
  expect(await csvu(["convert", "t.db"])).toMatchObject(refused(/as in 't\.db:a b'/));
});

test("rows in a WAL file are read, and those that are not committed are not", async () => {
  inFolder();
  const other = new DatabaseSync("t.db");
  onTestFinished(() => other.close());
  other.exec("PRAGMA journal_mode = WAL; CREATE TABLE t(x); INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2)");
  expect(await csvu(["convert", "t.db"])).toEqual(printed(lines("x", "1")));
  const { read } = await import("../../../../src/index.js");
  const rows = [];
  for await (const row of read("t.db")) rows.push(row);
  expect(rows).toEqual([{ x: "1" }]);
});

test.each([1, 100, 4096, 8000])("a database that is cut after %i bytes is refused and left alone", async (size) => {
  inFolder();
  database(VALUES);
  const cut = readFileSync("t.db").subarray(0, size);
  writeFileSync("t.db", cut);
  expect(await csvu(["convert", "t.db"])).toMatchObject(refused(/damaged|not an SQLite/));
  expect(await csvu(["convert", "-o", "t.db:new", "-O"], "a\n1\n")).toMatchObject(refused(/damaged|not an SQLite/));
  expect(readFileSync("t.db")).toEqual(cut);
});

test("a column gets a type only if that holds every cell exactly", async () => {
  inFolder();
  const table = lines(
    "n,zip,price,id,long,day,late",
    "3000000000,007,4.50,12345678901234567890123,0.12345678901234567891,31/01/2024,1",
    ...Array(1500).fill(",1,2,1,1.5,,2"),
    "1,1,1,1,1.5,,x",
  );
  expect(await csvu(["convert", "-o", "t.db"], table)).toEqual(printed(""));
  expect(query("SELECT type FROM pragma_table_info('input')").join(" ")).toBe("INTEGER TEXT REAL TEXT TEXT TEXT TEXT");
  expect(query("SELECT * FROM input LIMIT 1")).toEqual([
    "3000000000|007|4.5|12345678901234567890123|0.12345678901234567891|2024-01-31|1",
  ]);
  expect(query("SELECT count(*), count(n) FROM input")).toEqual(["1502|2"]);
});

test("-O replaces one table, and deletes no row that refers to it", async () => {
  inFolder();
  database(`CREATE TABLE a(id PRIMARY KEY); CREATE TABLE b(id REFERENCES a ON DELETE CASCADE);
    INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)`);
  expect(await csvu(["convert", "-o", "t.db:A"], "id\n2\n")).toMatchObject(refused(/exists.*-O/s));
  expect((await csvu(["convert", "-o", "t.db:a", "-O"], "id\n2\n")).stderr).toMatch(/lacks .* the primary key/);
  expect(query("SELECT * FROM a UNION ALL SELECT * FROM b")).toEqual(["2", "1"]);
});

test("a command that stops early can replace the table that it reads", async () => {
  inFolder();
  database("CREATE TABLE t AS WITH n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n LIMIT 50000) SELECT x FROM n");
  expect(await csvu(["head", "-n", "2", "t.db:t", "-o", "t.db:t", "-O"])).toEqual(printed(""));
  expect(query("SELECT * FROM t")).toEqual(["1", "2"]);
});

test.each([
  ["a dry run", ["--dry-run"], "x\n1\n", 0],
  ["bad input", [], 'x\n"1\n', 2],
  ["a result that breaks its schema", ["--schema", "s.json"], "x\nword\n", 1],
])("%s changes no database and makes none", async (_, args, input, status) => {
  inFolder({ "s.json": '{"fields":[{"name":"x","type":"integer"}]}' });
  database(VALUES);
  const before = readFileSync("t.db");
  for (const target of ["t.db:t", "new.db"])
    expect((await csvu(["convert", "-o", target, "-O", ...args], input)).exit).toBe(status);
  expect(readFileSync("t.db")).toEqual(before);
  expect(listing()).toEqual(["s.json", "t.db"]);
});

test("a database goes through a pipe", async () => {
  const { stdout } = await csvuBytes(["convert", "--to", "sqlite"], "a,b\n1,x\n");
  expect(await csvu(["convert", "--from", "sqlite"], stdout)).toEqual(printed("a,b\n1,x\n"));
});

test("text that is named .db is still read as text", async () => {
  inFolder({ "t.db": "a,b\n1,2\n" });
  expect(await csvu(["convert", "t.db"])).toEqual(printed("a,b\n1,2\n"));
});

test("rows are still read after a garbage collection", async () => {
  inFolder();
  database("CREATE TABLE t(x); INSERT INTO t VALUES (1), (2)");
  const connection = (await loadSqlite())("t.db", "read");
  onTestFinished(() => connection.close());
  const rows = connection.iterate("SELECT x FROM file.t");
  setFlagsFromString("--expose-gc");
  for (const expected of [1n, 2n]) {
    runInNewContext("gc")();
    await setImmediate();
    expect(rows.next().value).toEqual([expected]);
  }
});

test("FILE:TABLE finds a database by its content, and no other file", async () => {
  inFolder({ notes: "a\n1\n" });
  database("CREATE TABLE a(n); CREATE TABLE b(n); INSERT INTO b VALUES (7)", "app.data");
  expect(await csvu(["convert", "app.data:b", "-o", "app.data:c"])).toEqual(printed(""));
  expect(await csvu(["convert", "app.data:c", "-o", "notes:c"])).toEqual(printed(""));
  expect(readFileSync("notes:c", "utf8")).toBe("n\n7\n");
  expect(listing()).toEqual(["app.data", "notes", "notes:c"]);
});
